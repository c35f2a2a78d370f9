-- The cursor and the selection, to the daemon and back. Columns there count bytes from 1.

local M = {}

--- How many units of each encoding a character of 1, 2, 3 or 4 bytes takes.
local UNITS = {
  ["utf-8"] = { 1, 2, 3, 4 },
  ["utf-16"] = { 1, 1, 1, 2 },
  ["utf-32"] = { 1, 1, 1, 1 },
}

local CHARACTER = "[^\128-\191][\128-\191]*"

local function byte_of(text, column, encoding)
  local next_column = 1
  for start, character in text:gmatch("()(" .. CHARACTER .. ")") do
    next_column = next_column + (UNITS[encoding][#character] or 1)
    if next_column > column then
      return start - 1
    end
  end
  return #text
end

--- The line and the byte from 0 of a place of a match, in the current buffer.
local function position_of(place, encoding)
  local line = math.min(place.line, vim.api.nvim_buf_line_count(0))
  local column = type(place.column) == "number" and place.column or 1
  return line, byte_of(vim.fn.getline(line), column, encoding)
end

local function is_visual(mode)
  return mode:match("^[vVsS\22\19]") ~= nil
end

--- The range between two marks, as a selection in `mode` covers it.
local function range_between(first, last, mode)
  local from, to = vim.fn.getpos(first), vim.fn.getpos(last)
  if from[2] > to[2] or from[2] == to[2] and from[3] > to[3] then
    from, to = to, from
  end
  if mode == "V" or mode == "S" then
    return { line = from[2], column = 1, ["end"] = { line = to[2] + 1, column = 1 } }
  end
  local covered = vim.o.selection ~= "exclusive" and vim.fn.getline(to[2]):match(CHARACTER, to[3])
  local after = { line = to[2], column = to[3] + #(covered or "") }
  return { line = from[2], column = from[3], ["end"] = after }
end

--- The cursor or the selection. `lines` is the range of a command, if it was given one.
function M.place(lines)
  local mode = vim.fn.mode()
  local place = { line = vim.fn.line("."), column = vim.fn.col(".") }
  if is_visual(mode) then
    place = range_between("v", ".", mode)
  elseif lines and lines[1] == vim.fn.line("'<") and lines[2] == vim.fn.line("'>") then
    place = range_between("'<", "'>", vim.fn.visualmode())
  elseif lines then
    place = { line = lines[1], column = 1, ["end"] = { line = lines[2] + 1, column = 1 } }
  end
  place.input = vim.api.nvim_buf_get_name(0)
  return place
end

--- Brings a buffer into the current window, or goes to one that shows it.
function M.show(buffer)
  local window = vim.fn.win_findbuf(buffer)[1]
  if window then
    return vim.api.nvim_set_current_win(window)
  end
  vim.bo[buffer].buflisted = true
  -- With 'nohidden', unsaved changes keep their window.
  local must_stay = vim.bo.modified and not vim.o.hidden
  vim.cmd((must_stay and "sbuffer " or "buffer ") .. buffer)
end

--- By keys, since nothing else leaves Insert mode at once.
local function select(line, byte, end_line, end_byte)
  if vim.o.selection ~= "exclusive" then
    if end_byte == 0 and end_line > line then
      end_line, end_byte = end_line - 1, #vim.fn.getline(end_line - 1)
    end
    end_byte = (vim.fn.getline(end_line):sub(1, end_byte):match("()" .. CHARACTER .. "$") or 1) - 1
  end
  local keys = [[<C-\><C-N><Cmd>call cursor(%d, %d)<CR>v<Cmd>call cursor(%d, %d)<CR>]]
  keys = keys:format(end_line, end_byte + 1, line, byte + 1)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "n", false)
end

--- Goes to where a click came from, or selects what was selected in the PDF.
function M.jump(match, encoding)
  vim.cmd("normal! " .. (is_visual(vim.fn.mode()) and "\27" or "") .. "m'")
  M.show(vim.fn.bufadd(match.input))
  local line, byte = position_of(match, encoding)
  vim.api.nvim_win_set_cursor(0, { line, byte })
  vim.cmd("normal! zv")
  if match["end"] then
    select(line, byte, position_of(match["end"], encoding))
  end
end

return M
