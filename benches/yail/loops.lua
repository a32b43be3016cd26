local function isPrime(n, primes)
    for i = 1, #primes do
        local prime = primes[i]
        if prime * prime > n then return true end
        if n % prime == 0 then return false end
    end
end
local primes = {2}
for n = 3, 3000000, 2 do
    if isPrime(n, primes) then primes[#primes + 1] = n end
end
print(#primes)

local function matrix(size, cell)
    local rows = {}
    for i = 0, size - 1 do
        local cells = {}
        for j = 0, size - 1 do cells[j + 1] = cell(i, j) end
        rows[i + 1] = cells
    end
    return rows
end
local function dot(left, right)
    local total = 0
    for k = 1, #left do total = total + left[k] * right[k] end
    return total
end
local a = matrix(500, function(i, j) return (i + 2 * j) % 10 end)
local b = matrix(500, function(i, j) return (3 * i + j) % 7 end)
local product = matrix(500, function(i, j) return dot(a[i + 1], b[j + 1]) end)
print(dot(product[124], product[457]))
