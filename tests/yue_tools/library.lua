-- Every member of the `yue` library. library.rs puts the modules that this loads beside it.

local yue = require("yue")

local function equal(found, wanted)
  if found ~= wanted then error(("expected %q, found %q"):format(tostring(wanted), tostring(found)), 2) end
end

local function holds(text, part)
  if not tostring(text):find(part, 1, true) then error(("no %q in %q"):format(part, tostring(text)), 2) end
end

equal(yue.version, "0.34.0")
equal(yue.dirsep, "/")
equal(yue.options.simplified, true)
equal(yue.options.dump_locals, false)

do -- to_lua
  equal(yue.to_lua("\nf!"), "return f() -- 2\n")
  equal(yue.to_lua("f!", { line_offset = 10 }), "return f() -- 11\n")
  local function plain(code, config)
    config.reserve_line_number = false
    return yue.to_lua(code, config)
  end
  equal(plain("f!", { implicit_return_root = false }), "f()\n")
  equal(plain("-- why\nf!", { reserve_comment = true }), "-- why\nreturn f()\n")
  equal(plain("f! if x", { space_over_tab = true }), "if x then\n  return f()\nend\n")
  equal(plain("const x = f!", { options = { target = "5.1" } }), "local x = f()\n")
  equal(plain("macro m = -> 6 * 7\n$m", {}), "return 42\n")
  holds(select(2, plain("1", { options = { target = "6" } })), "5.1 to 5.5")

  local code, problem, globals = yue.to_lua("x = 1\nprint x, y", { lint_global = true })
  holds(code, "print(x, y)")
  equal(problem, nil)
  equal(#globals, 2)
  equal(table.concat(globals[2], " "), "y 2 10")
  equal(select(3, yue.to_lua("y")), nil)

  code, problem = yue.to_lua("x = 1\ny = )")
  equal(code, nil)
  holds(problem, "\n2 | y = )\n        ^\n")
  holds(select(2, pcall(yue.to_lua)), "bad argument #1 to 'to_lua' (string expected, got nil)")
end

do -- loadstring, loadfile and dofile
  equal(yue.loadstring("x = ...\nx * 2")(21), 42)
  equal(yue.loadstring("name", "chunk", { name = "own" })(), "own")
  equal(yue.loadstring("f!", "chunk", { f = os.time }, { implicit_return_root = false })(), nil)
  equal(yue.loadstring("tostring 1", "chunk", { implicit_return_root = false })(), nil)
  equal(yue.loadstring("tostring 1", { implicit_return_root = true })(), "1")
  local environment = { made = 0 }
  yue.loadstring("global made = 1", "chunk", environment)()
  equal(environment.made, 1)
  holds(yue.yue_compiled["@chunk"], "made = 1")
  holds(select(2, yue.loadstring("x = )")), "1 | x = )")

  equal(yue.loadfile("named.yue", { name = "filed" })(), "filed")
  holds(select(2, yue.loadfile("absent.yue")), "absent.yue")
  equal(yue.dofile("pack/sum.yue").add(1, 2), 3)
  equal(yue.dofile("named.yue", { name = "done" }), "done")
  holds(select(2, pcall(yue.dofile, "broken.yue")), "1 | x = (")
end

do -- the loader
  yue.remove_loader()
  equal(yue.remove_loader(), false)
  equal(pcall(require, "pack.sum"), false)
  equal(yue.insert_loader(), true)
  equal(yue.insert_loader(), false)
  equal(yue.find_modulepath("pack.sum"), "./pack/sum.yue")
  equal(yue.find_modulepath("absent"), nil)
  equal(require("pack.sum").add(2, 3), 5)
  holds(select(2, pcall(require, "absent")), "no file './absent.yue'")
  holds(select(2, pcall(require, "broken")), "1 | x = (")

  yue.remove_loader()
  equal(yue("pack.sum"), yue.require("pack.sum"))
  holds(select(2, pcall(yue, "failing")), "./failing.yue:3: at load")

  equal(yue.file_exist("named.yue"), true)
  equal(yue.file_exist("pack"), false)
  equal(yue.read_file("named.yue"), "name")
  local file_exist, read_file = yue.file_exist, yue.read_file
  local archive = { ["./packed.yue"] = "import 'macros' as $\n$seven", ["./macros.yue"] = "export macro seven = -> 7" }
  function yue.file_exist(path) return archive[path] ~= nil end
  function yue.read_file(path) return archive[path] end
  equal(require("packed"), 7)
  yue.file_exist, yue.read_file = file_exist, read_file
end

do -- pcall and traceback
  local add = require("pack.sum").add
  equal(select(2, yue.pcall(add, 1, 1)), 2)
  local succeeded, report = yue.pcall(add, 1, nil)
  equal(succeeded, false)
  holds(report, "./pack/sum.yue:4: attempt to perform arithmetic")
  holds(report, "\nStack Traceback\n===============\n(1) './pack/sum.yue':4\n")
  equal(yue.traceback(report), report)
  holds(yue.traceback(select(2, pcall(add))), "./pack/sum.yue:4: ")
  equal(select(2, yue.pcall(error, yue)), yue)

  yue.options.simplified, yue.options.dump_locals = false, true
  holds(select(2, yue.pcall(add, "left", {})), " function at './pack/sum.yue':4\n\ta: string = \"left\"\n")
  yue.options.simplified, yue.options.dump_locals = true, false
end

do -- is_ast and to_ast
  equal(yue.is_ast("Num", "0x10"), true)
  equal(yue.is_ast("Num", "x"), false)

  local function shape(node)
    if type(node[4]) == "string" then return ("%s:%d:%d=%s"):format(table.unpack(node)) end
    local children = {}
    for index = 4, #node do children[index - 3] = shape(node[index]) end
    return node[1] .. "(" .. table.concat(children, " ") .. ")"
  end
  equal(shape(yue.to_ast("1")),
    "File(Block(Statement(ExpListAssign(ExpList(Exp(UnaryExp(Value(SimpleValue(Num:1:1=1)))))))))")
  equal(shape(yue.to_ast("1", 1)), "Block(ExpList(Num:1:1=1))")
  equal(shape(yue.to_ast("\nx = a.b != 2", 2)),
    "ExpListAssign(Name:2:1=x Exp(ChainValue(Name:2:5=a Name:2:7=b) BinaryOperator:2:9=!= Num:2:12=2))")
  equal(shape(yue.to_ast("12", 0, "Num")), "Num:1:1=12")
  equal(shape(yue.to_ast("-- note\nx", 2, "File", true)), "Block(YueLineComment:1:1= note Name:2:1=x)")
  holds(select(2, yue.to_ast("x", 0, "Num")), "not one `Num`")
  holds(select(2, yue.to_ast("x = )")), "1 | x = )")
end

do -- format
  local messy = "-- note\nf=(a,b)->\n      if a>b   -- why\n       a+1\n\n\n      else\n        g -b,'x  =y'  \n"
  equal(yue.format(messy),
    "-- note\nf = (a, b) ->\n    if a > b -- why\n        a + 1\n\n    else\n        g -b, 'x  =y'\n")
  equal(yue.format(messy, 0, false), "f = (a, b) ->\n\tif a > b\n\t\ta + 1\n\n\telse\n\t\tg -b, 'x  =y'\n")
  equal(yue.format("do\n x = |\n  one\n   two\n y = [[\n raw]]", 2),
    "do\n  x = |\n    one\n     two\n  y = [[\n raw]]\n")
  equal(yue.format("if f 1,\n       2\n   g!", 2), "if f 1,\n    2\n  g!\n")
  holds(select(2, yue.format("x = )")), "1 | x = )")
end

yue.p({ 1, key = { "text" } }, nil)
print("all passed")
