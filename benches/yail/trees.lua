local function build(depth)
    if depth == 0 then return {false, false} end
    return {build(depth - 1), build(depth - 1)}
end
local function count(tree)
    if not tree[1] then return 1 end
    return 1 + count(tree[1]) + count(tree[2])
end
local function repeated(times, depth)
    local total = 0
    for _ = 1, times do total = total + count(build(depth)) end
    return total
end

local longLived = build(17)
print(repeated(65536, 4))
print(repeated(4096, 8))
print(repeated(256, 12))
print(repeated(16, 16))
print(count(longLived))
