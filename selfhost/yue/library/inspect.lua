-- The text that `yue.p` prints for a value: tables in full, in a fixed order, and safe from cycles.

local function isBefore(left, right)
  local kind = type(left)
  if kind ~= type(right) then return kind < type(right) end
  if kind == "number" or kind == "string" then return left < right end
  return tostring(left) < tostring(right)
end

local function inspect(value, indentation, open)
  if type(value) == "string" then return '"' .. value .. '"' end
  if type(value) ~= "table" then return tostring(value) end
  if open[value] then return "recursion(" .. tostring(value) .. ")..." end
  open[value] = true
  local keys = {}
  for key in next, value do keys[#keys + 1] = key end
  table.sort(keys, isBefore)
  local lines, inner = { "{" }, indentation .. "    "
  for _, key in ipairs(keys) do
    lines[#lines + 1] = ("%s[%s] = "):format(inner, tostring(key)) .. inspect(rawget(value, key), inner, open)
  end
  lines[#lines + 1] = indentation .. "}"
  open[value] = nil
  return table.concat(lines, "\n")
end

return function(value) return inspect(value, "", {}) end
