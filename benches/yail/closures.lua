local function adder(amount) return function(x) return x + amount end end
local function scaler(factor) return function(x) return x * factor % 1000003 end end
local function compose(first, second) return function(x) return second(first(x)) end end

local function map(items, change)
    local changed = {}
    for i = 1, #items do changed[i] = change(items[i]) end
    return changed
end
local function fold(items, total, combine)
    for i = 1, #items do total = combine(total, items[i]) end
    return total
end

local items, checksum = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16}, 0
for round = 200000, 1, -1 do
    local steps = map(items, function(item) return compose(adder(item), scaler(round % 97 + 2)) end)
    local threaded = fold(steps, round, function(x, step) return step(x) end)
    items = map(items, compose(scaler(3), adder(threaded)))
    checksum = fold(items, checksum, function(total, item) return (total + item) % 1000003 end)
end
print(checksum)
