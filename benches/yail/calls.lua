local function fib(n) if n < 2 then return n else return fib(n - 1) + fib(n - 2) end end
local function tak(x, y, z)
    if y >= x then return z end
    return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y))
end
local isOdd
local function isEven(n) if n == 0 then return true else return isOdd(n - 1) end end
function isOdd(n) if n == 0 then return false else return isEven(n - 1) end end

print(fib(37))
print(tak(30, 20, 10))
local count = 0
for n = 8000, 1, -1 do
    if isEven(n) then count = count + 1 end
end
print(count)
