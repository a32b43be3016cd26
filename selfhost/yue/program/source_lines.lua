-- Gives compiled YueScript the line numbers of its source, so that `error`, `pcall` and the `debug` library all tell
-- the truth. Text cannot do that, since Lua's lines only rise. So the chunk is dumped, and the table of lines in each
-- of its functions is written anew. The format is that of ldump.c in Lua 5.4, which is the Lua that programs carry.

local withSourceLines
do
  -- An instruction's line is a byte that is added to the line before, or else this mark and an entry in a list, which
  -- Lua expects at least once in so many instructions.
  local ABSOLUTE, MOST_RELATIVE = 0x80, 128
  local HEADER_SIZE, INSTRUCTION_SIZE, NUMBER_SIZE = 32, 4, 8
  local INTEGER, FLOAT, SHORT_STRING, LONG_STRING = 3, 19, 4, 20

  local dump, position, copied, pieces, sourceLines

  -- Seven bits a byte, highest first, with the top bit set in the last.
  local function readSize()
    local size = 0
    repeat
      local byte = dump:byte(position)
      size, position = size << 7 | byte & 0x7f, position + 1
    until byte >= 0x80
    return size
  end

  local function encodeSize(size)
    local text = string.char(size & 0x7f | 0x80)
    while size >= 0x80 do
      size = size >> 7
      text = string.char(size & 0x7f) .. text
    end
    return text
  end

  local function skip(count) position = position + count end

  local function skipString() skip(math.max(readSize() - 1, 0)) end

  -- Puts `text` in place of what has been read since `start`.
  local function replace(start, text)
    pieces[#pieces + 1] = dump:sub(copied, start - 1) .. text
    copied = position
  end

  local function sourceLine(line) return sourceLines[line] or line end

  local function rewriteLineTable(firstLine)
    local start, count = position, readSize()
    local stepsStart = position
    skip(count)
    readSize()
    local line, written, sinceAbsolute = firstLine, sourceLine(firstLine), 0
    local steps, absolutes = {}, {}
    for instruction = 0, count - 1 do
      local step = dump:byte(stepsStart + instruction)
      if step == ABSOLUTE then
        readSize()
        line = readSize()
      else
        line = line + (step ~ 0x80) - 0x80
      end
      local wanted = sourceLine(line)
      if math.abs(wanted - written) >= ABSOLUTE or sinceAbsolute >= MOST_RELATIVE then
        absolutes[#absolutes + 1] = encodeSize(instruction) .. encodeSize(wanted)
        step, sinceAbsolute = ABSOLUTE, 0
      else
        step = (wanted - written) & 0xff
      end
      steps[instruction + 1], written, sinceAbsolute = string.char(step), wanted, sinceAbsolute + 1
    end
    replace(start, encodeSize(count) .. table.concat(steps) .. encodeSize(#absolutes) .. table.concat(absolutes))
  end

  local function rewriteFunction()
    skipString() -- the chunk's name
    local start, firstLine = position, readSize()
    local lastLine = readSize()
    replace(start, encodeSize(sourceLine(firstLine)) .. encodeSize(sourceLine(lastLine)))
    skip(3) -- the parameters, and the size of the frame
    skip(readSize() * INSTRUCTION_SIZE)
    for _ = 1, readSize() do -- constants
      local tag = dump:byte(position)
      skip((tag == INTEGER or tag == FLOAT) and 1 + NUMBER_SIZE or 1)
      if tag == SHORT_STRING or tag == LONG_STRING then skipString() end
    end
    skip(readSize() * 3) -- upvalues
    for _ = 1, readSize() do rewriteFunction() end
    rewriteLineTable(firstLine)
    for _ = 1, readSize() do -- locals, and where each lives
      skipString()
      readSize()
      readSize()
    end
    for _ = 1, readSize() do skipString() end -- the names of upvalues
  end

  -- Each line of `code` ends in a comment with its source line, unless a long string carries it on to the next.
  function withSourceLines(chunk, code)
    sourceLines = {}
    local number = 0
    for text in code:gmatch("[^\n]*") do
      number = number + 1
      local line = tonumber(text:sub(-14):match("%-%- (%d+)$"))
      for unmarked = #sourceLines + 1, line and number or 0 do sourceLines[unmarked] = line end
    end
    dump, position, copied, pieces = string.dump(chunk), HEADER_SIZE + 1, 1, {}
    rewriteFunction()
    return load(table.concat(pieces) .. dump:sub(copied), nil, "b")
  end
end

