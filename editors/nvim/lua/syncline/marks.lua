-- The place that was last marked in each PDF. It moves with its text, to be marked again after a build.

local M = {}

local namespace = vim.api.nvim_create_namespace("syncline")

--- For each PDF, a buffer and its extmarks at the place's start and end.
local marked = {}

local function set(buffer, place)
  local count = vim.api.nvim_buf_line_count(buffer)
  local line = math.min(place.line, count) - 1
  local length = #vim.api.nvim_buf_get_lines(buffer, line, line + 1, true)[1]
  local byte = place.line > count and length or math.min(place.column - 1, length)
  return vim.api.nvim_buf_set_extmark(buffer, namespace, line, byte, {})
end

local function get(buffer, id)
  local line, byte = unpack(vim.api.nvim_buf_get_extmark_by_id(buffer, namespace, id, {}))
  return line and { line = line + 1, column = byte + 1 }
end

function M.remember(output, buffer, place)
  local old = marked[output]
  for _, id in ipairs(old and vim.api.nvim_buf_is_loaded(old.buffer) and old or {}) do
    vim.api.nvim_buf_del_extmark(old.buffer, namespace, id)
  end
  marked[output] = vim.api.nvim_buf_is_loaded(buffer)
      and { buffer = buffer, set(buffer, place), place["end"] and set(buffer, place["end"]) }
    or nil
end

--- Where that place is now, or nil if there is none.
function M.recall(output)
  local mark = marked[output]
  local place = mark and vim.api.nvim_buf_is_loaded(mark.buffer) and get(mark.buffer, mark[1])
  if place then
    place.input = vim.api.nvim_buf_get_name(mark.buffer)
    place["end"] = mark[2] and get(mark.buffer, mark[2])
  end
  return place
end

return M
