-- The Lua side of macros: keeps their functions, calls them, and turns what they give into text for bridge.yo.
-- A reply is four fields, of which only the last can hold a line break: kind, flag, detail, text.

if package.loaded["yue.macros"] then return "" end

local bridge = {}
package.loaded["yue.macros"] = bridge

-- Processor time, since one instruction can take any of it: joining two long strings is one.
local SECONDS_FOR_A_CALL, INSTRUCTIONS_BETWEEN_LOOKS = 5, 10000
local clock = os.clock
local deadline

local functions, lastHandle = {}, 0
local chunks = {}

local function reply(kind, text, flag, detail)
  return table.concat({ kind, flag and "yes" or "no", detail or "", text }, "\n")
end

local function keep(macro)
  lastHandle = lastHandle + 1
  functions[lastHandle] = macro
  return reply("macro", tostring(lastHandle))
end

-- Each line of a macro's Lua ends in a comment with its line in the YueScript.
local function withSourceLines(message)
  return (tostring(message):gsub("(%(macro [^\n]-%)):(%d+):", function(chunk, line)
    local number = 0
    for text in (chunks[chunk] or ""):gmatch("[^\n]*") do
      number = number + 1
      if number == tonumber(line) then return chunk .. ":" .. (text:match("%-%- (%d+)$") or line) .. ":" end
    end
  end))
end

local function stopIfLate()
  if not deadline or clock() < deadline then return end
  -- From now on at every instruction, so that a `pcall` in the macro cannot keep it alive.
  debug.sethook(stopIfLate, "", 1)
  error("it was stopped, since it seems never to end", 0)
end

-- A hook holds for one coroutine, so each that runs a macro's code sets its own.
local function limited(body)
  return function(...)
    debug.sethook(stopIfLate, "", INSTRUCTIONS_BETWEEN_LOOKS)
    return body(...)
  end
end

local limitedCoroutines = setmetatable({
  create = function(body) return coroutine.create(limited(body)) end,
  wrap = function(body) return coroutine.wrap(limited(body)) end,
}, { __index = coroutine })

-- The state's own globals, and `yue` among them.
local environment = setmetatable({ coroutine = limitedCoroutines }, {
  __newindex = _G,
  __index = function(_, name)
    if name == "yue" and _G.yue == nil then return require("yue") end
    return _G[name]
  end,
})

local function describe(result)
  local kind = type(result)
  if kind == "function" then return keep(result) end
  if kind == "string" or kind == "number" then return reply("yue", tostring(result)) end
  if kind ~= "table" then return reply("nothing", kind) end
  local code, language = result.code, result.type or "yue"
  if type(code) == "number" then code = tostring(code) end
  if type(code) ~= "string" then return reply("error", "the table that it returned has no string as its `code`") end
  if language ~= "yue" and language ~= "lua" and language ~= "text" then
    return reply("error", 'the `type` that it returned is not "yue", "lua" or "text"')
  end
  if language == "lua" then
    local statements, problem = load(code, "=its Lua", "t")
    if load("return (" .. code .. "\n)") then
      language = statements and "luaCall" or "luaExpression"
    elseif not statements then
      return reply("error", problem)
    end
  end
  return reply(language, code, result.before, table.concat(result.locals or {}, " "))
end

function bridge.define(code, name)
  chunks[name] = code
  local chunk, problem = load(code, "=" .. name, "t", environment)
  if not chunk then return reply("error", withSourceLines(problem)) end
  return keep(chunk())
end

function bridge.call(handle, ...)
  -- A macro that compiles more code spends its own time on the macros in that.
  local outer = deadline
  deadline = outer or clock() + SECONDS_FOR_A_CALL
  local succeeded, result = coroutine.resume(limitedCoroutines.create(functions[tonumber(handle)]), ...)
  deadline = outer
  if not succeeded then return reply("error", withSourceLines(result)) end
  return describe(result)
end

function bridge.release(...)
  for _, handle in ipairs({ ... }) do functions[tonumber(handle)] = nil end
  return ""
end

local function readFile(path)
  -- A program may have replaced these two, to keep its sources somewhere other than in files.
  local library = package.loaded.yue
  if type(library) == "table" and library.file_exist and library.read_file then
    return library.file_exist(path) and library.read_file(path)
  end
  local file = io.open(path, "rb")
  if not file then return nil end
  local text = file:read("a")
  file:close()
  return text
end

function bridge.read(module, firstTemplates, lastTemplates)
  local relativePath = module:gsub("%.", package.config:sub(1, 1))
  for template in table.concat({ firstTemplates, package.path, lastTemplates }, ";"):gmatch("[^;]+") do
    local path = template:gsub("%.lua$", ".yue"):gsub("%?", function() return relativePath end)
    local text = readFile(path)
    if text then return reply("yue", text, false, path) end
  end
  return reply("nothing", "")
end

return ""
