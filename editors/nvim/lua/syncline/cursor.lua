-- Moves the cursor to where a click came from.

local M = {}

--- How many units of each encoding a character of 1, 2, 3 or 4 bytes takes.
local UNITS = {
  ["utf-8"] = { 1, 2, 3, 4 },
  ["utf-16"] = { 1, 1, 1, 2 },
  ["utf-32"] = { 1, 1, 1, 1 },
}

local function byte_of(text, column, encoding)
  local next_column = 1
  for start, character in text:gmatch("()([^\128-\191][\128-\191]*)") do
    next_column = next_column + (UNITS[encoding][#character] or 1)
    if next_column > column then
      return start - 1
    end
  end
  return #text
end

local function show(buffer)
  local window = vim.fn.win_findbuf(buffer)[1]
  if window then
    return vim.api.nvim_set_current_win(window)
  end
  vim.bo[buffer].buflisted = true
  -- With 'nohidden', unsaved changes keep their window.
  local must_stay = vim.bo.modified and not vim.o.hidden
  vim.cmd((must_stay and "sbuffer " or "buffer ") .. buffer)
end

function M.jump(match, encoding)
  vim.cmd("normal! m'")
  show(vim.fn.bufadd(match.input))
  local line = math.min(match.line, vim.api.nvim_buf_line_count(0))
  local text = vim.fn.getline(line)
  local byte = type(match.column) == "number" and byte_of(text, match.column, encoding) or 0
  vim.api.nvim_win_set_cursor(0, { line, byte })
  vim.cmd("normal! zv")
end

return M
