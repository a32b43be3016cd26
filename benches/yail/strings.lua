local digits = {[0] = "0", "1", "2", "3", "4", "5", "6", "7", "8", "9"}
local floor = math.floor
local function spell(n)
    if n < 10 then return digits[n] end
    return spell(floor(n / 10)) .. digits[n % 10]
end
local function spellBackward(n)
    if n < 10 then return digits[n] end
    return digits[n % 10] .. spellBackward(floor(n / 10))
end

local count = 0
for n = 1000000, 1, -1 do
    if spell(n) == spellBackward(n) then count = count + 1 end
end
print(count)

-- Joining in a loop is quadratic in Lua, so this uses table.concat, as a Lua programmer would.
local forward, backward = {}, {}
for n = 1, 500000 do forward[n] = spell(n) end
for n = 500000, 1, -1 do backward[n] = spell(n) end
local list = table.concat(forward, ",") .. ","
print(#list)
print(list == table.concat(backward, ",") .. ",")
