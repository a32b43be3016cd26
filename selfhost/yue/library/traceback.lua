-- `yue.traceback`: an error and its stack, with lines of YueScript in place of lines of Lua. The map between them is
-- the Lua itself, each of whose lines ends in a comment with its line in the source.

local yue = ...

local HEADING = "\nStack Traceback\n===============\n"
-- The frames that are shown at each end of a very deep stack.
local SHOWN_FRAMES = 12

-- The source's name and the Lua of a chunk: one that the library loaded, or a file that `yue -l` wrote.
local function compiledChunk(name)
  local lua = yue.yue_compiled["@" .. name] or yue.yue_compiled["@=" .. name]
  if lua then return name, lua end
  if name:sub(1, 3) == "..." then
    -- Lua shortens a long name from the front.
    for key, candidate in pairs(yue.yue_compiled) do
      if key:sub(3 - #name) == name:sub(4) then return key:sub(2), candidate end
    end
  elseif name:find("%.lua$") and yue.file_exist(name) then
    lua = yue.read_file(name) or ""
    return lua:match("^%-%- %[yue%]: ([^\r\n]+)"), lua
  end
end

local function sourcePlace(name, line)
  local sourceName, lua = compiledChunk(name)
  if not sourceName then return name, line end
  local number = 0
  for text in lua:gmatch("[^\n]*") do
    number = number + 1
    -- A line that ends inside a long string has no comment, and belongs with the next one that has.
    local sourceLine = number >= line and text:match("%-%- (%d+)\r?$")
    if sourceLine then return sourceName, tonumber(sourceLine) end
  end
  return name, line
end

-- A message that has been raised again starts with several places.
local function withSourcePlaces(message)
  local name, line, rest = message:match("^([^\n]-):(%d+): (.*)$")
  if not name then return message end
  local sourceName, sourceLine = sourcePlace(name, tonumber(line))
  return sourceName .. ":" .. sourceLine .. ": " .. withSourcePlaces(rest)
end

local function describeFrame(frame)
  if frame.what == "C" then
    if not frame.name then return "C function" end
    return ("%s C function '%s'"):format(frame.namewhat, frame.name)
  end
  local name = frame.source:match("^@(.*)") or frame.source:match("^=.*") or frame.short_src
  local place = ("'%s':%d"):format(sourcePlace(name, frame.currentline))
  if yue.options.simplified then return place end
  if frame.what == "main" then return "main chunk at " .. place end
  if not frame.name then return "function at " .. place end
  return ("%s function '%s' at %s"):format(frame.namewhat, frame.name, place)
end

local function describeValue(value)
  if type(value) == "string" then return ("%q"):format(value) end
  local succeeded, text = pcall(tostring, value)
  return succeeded and text or type(value)
end

local function addLocals(lines, level)
  for position = 1, math.huge do
    local name, value = debug.getlocal(level + 1, position)
    if not name then return end
    if not name:find("^%(") then
      lines[#lines + 1] = ("\t%s: %s = %s"):format(name, type(value), describeValue(value))
    end
  end
end

-- Looking at one level takes time in proportion to it, so the end of the stack is found by halving.
local function lastLevel()
  local present, absent = 1, 2
  while debug.getinfo(absent, "") do present, absent = absent, absent * 2 end
  while absent - present > 1 do
    local middle = (present + absent) // 2
    if debug.getinfo(middle, "") then present = middle else absent = middle end
  end
  return present - 1
end

-- `yue.traceback` ends in a call of this, so level 2 is its caller.
return function(message, firstLevel)
  if type(message) ~= "string" and message ~= nil then return message end
  message = message or ""
  if message:find(HEADING, 1, true) then return message end
  local level, last = 1 + (math.tointeger(firstLevel) or 1), lastLevel()
  local raiser = debug.getinfo(level, "f")
  if raiser and raiser.func == error then level = level + 1 end
  local lines, first = {}, level
  while level <= last do
    if level == first + SHOWN_FRAMES and last - level > SHOWN_FRAMES then
      lines[#lines + 1] = ("... %d more"):format(last - SHOWN_FRAMES + 1 - level)
      level = last - SHOWN_FRAMES + 1
    end
    local frame = debug.getinfo(level, "nSl")
    lines[#lines + 1] = ("(%d) %s"):format(level - first + 1, describeFrame(frame))
    if yue.options.dump_locals and frame.what ~= "C" then addLocals(lines, level) end
    level = level + 1
  end
  return withSourcePlaces(message) .. HEADING .. table.concat(lines, "\n") .. "\n"
end
