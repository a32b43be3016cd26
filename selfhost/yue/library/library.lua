-- The `yue` library as the manual describes it, built on the compiler's functions in library.yo.

local compiler = ...

local yue = {
  version = "0.34.0",
  dirsep = package.config:sub(1, 1),
  yue_compiled = {},
  options = { extension = "yue", target = "5.4", dump_locals = false, simplified = true },
}

local TARGETS = { ["5.1"] = 0, ["5.2"] = 1, ["5.3"] = 2, ["5.4"] = 3, ["5.5"] = 4 }

local function check(value, wanted, position, name, default)
  if value == nil and default ~= nil then return default end
  if wanted == "integer" and type(value) == "number" and value % 1 == 0 then return value end
  if type(value) == wanted then return value end
  error(("bad argument #%d to '%s' (%s expected, got %s)"):format(position, name, wanted, type(value)), 3)
end

local function either(value, default)
  if value == nil then return default end
  return value
end

-- Compiling

-- A search path may list folders as well as templates.
local function asTemplates(path)
  return (tostring(path or ""):gsub("[^;]+", function(entry)
    if not entry:find("?", 1, true) then return entry .. yue.dirsep .. "?.lua" end
  end))
end

function yue.to_lua(code, config)
  check(code, "string", 1, "to_lua")
  config = check(config, "table", 2, "to_lua", {})
  local options = config.options or {}
  local target = tostring(options.target or yue.options.target or "5.4")
  if not TARGETS[target] then return nil, "the target must be one of 5.1 to 5.5, not " .. target end
  return compiler.compile(code, {
    module = config.module,
    path = asTemplates(options.path or yue.options.path),
    target = TARGETS[target],
    line_offset = config.line_offset,
    implicit_return_root = either(config.implicit_return_root, true),
    reserve_line_number = either(config.reserve_line_number, true),
    reserve_comment = config.reserve_comment,
    space_over_tab = config.space_over_tab,
    lint_global = config.lint_global,
  })
end

function yue.is_ast(astName, code)
  return compiler.is_ast(check(astName, "string", 1, "is_ast"), check(code, "string", 2, "is_ast"))
end

function yue.to_ast(code, flattenLevel, astName, reserveComment)
  check(code, "string", 1, "to_ast")
  flattenLevel = check(flattenLevel, "integer", 2, "to_ast", 0)
  return compiler.to_ast(code, flattenLevel, check(astName, "string", 3, "to_ast", "File"), reserveComment)
end

function yue.format(code, tabSize, reserveComment)
  check(code, "string", 1, "format")
  tabSize = check(tabSize, "integer", 2, "format", 4)
  if tabSize > 64 then error("bad argument #2 to 'format' (a tab size of at most 64 expected)", 2) end
  return compiler.format(code, tabSize, either(reserveComment, true))
end

-- Loading

function yue.file_exist(filename)
  local file <close> = io.open(filename, "rb")
  -- A folder opens too, but cannot be read.
  return file ~= nil and select(2, file:read(0)) == nil
end

function yue.read_file(filename)
  local file <close>, problem = io.open(filename, "rb")
  if not file then return nil, problem end
  local text, reason = file:read("a")
  if not text then return nil, filename .. ": " .. reason end
  return text
end

-- A table that is the last argument may be an environment or a config. It is a config if all its keys could be.
local CONFIG_KEYS = {
  lint_global = true, implicit_return_root = true, reserve_line_number = true, reserve_comment = true,
  space_over_tab = true, same_module = true, line_offset = true, options = true, module = true,
}

local function environmentAndConfig(first, second)
  if second ~= nil or type(first) ~= "table" or getmetatable(first) then return first, second end
  for key in pairs(first) do
    if not CONFIG_KEYS[key] then return first, nil end
  end
  return nil, first
end

local function loadCode(code, chunkname, environment, config)
  local settings = { module = (chunkname:gsub("^[@=]", "")) }
  for key, value in pairs(config or {}) do settings[key] = value end
  local lua, problem = yue.to_lua(code, settings)
  if not lua then return nil, problem end
  -- With `@`, Lua shows the name as it is.
  local name = chunkname:find("^[@=]") and chunkname or "@" .. chunkname
  yue.yue_compiled["@" .. name:gsub("^@", "")] = lua
  return load(lua, name, "t", environment or _G)
end

function yue.loadstring(input, chunkname, ...)
  check(input, "string", 1, "loadstring")
  local unnamed = "=(yuescript.loadstring)"
  if type(chunkname) == "table" then return loadCode(input, unnamed, environmentAndConfig(chunkname, ...)) end
  return loadCode(input, check(chunkname, "string", 2, "loadstring", unnamed), environmentAndConfig(...))
end

function yue.loadfile(filename, ...)
  local code, problem = yue.read_file(check(filename, "string", 1, "loadfile"))
  if not code then return nil, problem or filename .. ": cannot be read" end
  return loadCode(code, "@" .. filename, environmentAndConfig(...))
end

function yue.dofile(filename, ...)
  local chunk, problem = yue.loadfile(check(filename, "string", 1, "dofile"), ...)
  if not chunk then error(problem, 0) end
  return chunk()
end

-- Modules

-- Without a path, gives the list of those that were tried.
function yue.find_modulepath(name)
  local relativePath = check(name, "string", 1, "find_modulepath"):gsub("%.", yue.dirsep)
  local tried = {}
  for template in (asTemplates(yue.options.path) .. ";" .. package.path):gmatch("[^;]+") do
    local path = template:gsub("%.lua$", "." .. yue.options.extension):gsub("%?", function() return relativePath end)
    if yue.file_exist(path) then return path end
    tried[#tried + 1] = path
  end
  return nil, tried
end

local function searcher(name)
  local path, tried = yue.find_modulepath(name)
  if not path then return tried and "no file '" .. table.concat(tried, "'\n\tno file '") .. "'" end
  local chunk, problem = yue.loadfile(path)
  if not chunk then error(("error loading module '%s' from file '%s':\n%s"):format(name, path, problem), 0) end
  return chunk, path
end

local function searcherPosition()
  for position, candidate in ipairs(package.searchers) do
    if candidate == searcher then return position end
  end
end

function yue.insert_loader(position)
  position = check(position, "integer", 1, "insert_loader", 3)
  if searcherPosition() then return false end
  table.insert(package.searchers, math.max(1, math.min(position, #package.searchers + 1)), searcher)
  return true
end

function yue.remove_loader()
  local position = searcherPosition()
  if position then table.remove(package.searchers, position) end
  return position ~= nil
end

-- Errors and inspection

local describeError, inspect

function yue.traceback(message, level)
  describeError = describeError or compiler.load_part("traceback")(yue)
  return describeError(message, level)
end

function yue.pcall(f, ...)
  return xpcall(f, yue.traceback, ...)
end

local function resultsOrRaise(succeeded, ...)
  if not succeeded then error((...), 0) end
  return ...
end

function yue.require(name)
  yue.insert_loader()
  return resultsOrRaise(yue.pcall(require, check(name, "string", 1, "require")))
end

function yue.p(...)
  inspect = inspect or compiler.load_part("inspect")()
  for position = 1, select("#", ...) do print(inspect((select(position, ...)))) end
end

return setmetatable(yue, { __call = function(_, name) return yue.require(name) end })
