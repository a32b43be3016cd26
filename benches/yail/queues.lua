-- Each deque is a table and two indices, the usual way, since table.remove at the front takes linear time.
local function next(seed) return seed * 48271 % 2147483647 end

local queue, first, last = {}, 10001, 10000
for n = 10000, 1, -1 do
    first = first - 1
    queue[first] = n
end
local checksum = 0
for count = 20000000, 1, -1 do
    local item = queue[first]
    queue[first] = nil
    first = first + 1
    last = last + 1
    queue[last] = (item + count) % 1000
    checksum = (checksum + item) % 1000003
end
print(checksum)

local values, seed = {}, 1
for i = 1, 4000000 do
    values[i] = seed % 1000000
    seed = next(seed)
end
local window, total = {}, 0
first, last = 1, 0
for i = 1, #values do
    while last >= first and values[window[last]] <= values[i] do
        window[last] = nil
        last = last - 1
    end
    last = last + 1
    window[last] = i
    if window[first] <= i - 100 then
        window[first] = nil
        first = first + 1
    end
    total = total + values[window[first]]
end
print(total)
