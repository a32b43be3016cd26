local function insert(tree, key)
    if not tree then return {key = key, left = false, right = false} end
    if key < tree.key then return {key = tree.key, left = insert(tree.left, key), right = tree.right} end
    if key > tree.key then return {key = tree.key, left = tree.left, right = insert(tree.right, key)} end
    return tree
end
local function sum(tree)
    if not tree then return 0 end
    return sum(tree.left) + tree.key + sum(tree.right)
end
local function next(seed) return seed * 48271 % 2147483647 end

local tree, seed = false, 1
for _ = 1, 200000 do
    tree = insert(tree, seed % 100000)
    seed = next(seed)
end
print(sum(tree))

local days = {
    january = 31, february = 28, march = 31, april = 30, may = 31, june = 30,
    july = 31, august = 31, september = 30, october = 31, november = 30, december = 31,
}
local months = {
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
}
local total = 0
seed = 1
for _ = 1, 10000000 do
    total = total + days[months[seed % 12 + 1]]
    seed = next(seed)
end
print(total)
