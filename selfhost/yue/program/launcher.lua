-- Starts a program, and gives its exit code. The arguments are the program's name and then its own.
-- bundle.yo puts the table `files`, and source_lines.lua, in front of this.

local FAULT = 101

local function loadFile(file)
  local chunk, problem = load(file.code, "@" .. file.path, "t")
  if not chunk then error(problem, 0) end
  return file.isCompiled and withSourceLines(chunk, file.code) or chunk
end

table.insert(package.searchers, 2, function(name)
  local file = files["module " .. name]
  if not file then return "no module '" .. name .. "' in the program" end
  return loadFile(file), file.path
end)

if package.preload.yue then
  yue = require("yue")
  yue.options.path = files.main.path:match("^(.*)/") or "."
  yue.insert_loader(4)
end

-- The place of the error is that of the innermost frame of the user's, unless the message already has one.
local function describeError(problem)
  local message = tostring(problem)
  for level = 2, math.huge do
    local frame = debug.getinfo(level, "Sl")
    if not frame or message:find("^[^\n]-:%d+: ") then break end
    if frame.source:find("^@") then message = ("%s:%d: %s"):format(frame.short_src, frame.currentline, message) end
  end
  return (debug.traceback(message, 2):gsub("\n\t%[C%]: in function 'xpcall'\n\t%(launcher%).*", ""))
end

arg = table.move({ ... }, 1, select("#", ...), 0, {})
local succeeded, problem = xpcall(function(...) return loadFile(files.main)(...) end, describeError, select(2, ...))
if succeeded then return 0 end
io.stdout:flush()
io.stderr:write(tostring(problem), "\n")
return FAULT
