-- Follows a viewer's scrolling. A window cannot scroll away from its cursor, and the cursor must
-- stay, so a line that is further off is shown in a cover over the window until the next key.

local cursor = require("syncline.cursor")

local M = {}

local namespace = vim.api.nvim_create_namespace("syncline_view")

local MOUSE_KEYS = vim.tbl_map(function(key)
  return vim.api.nvim_replace_termcodes(key, true, false, true)
end, { "<LeftMouse>", "<ScrollWheelUp>", "<ScrollWheelDown>" })

--- The floating window, and the window under it.
local cover, covered

local function is_open(window)
  return window ~= nil and vim.api.nvim_win_is_valid(window)
end

--- Takes the cover away. With `stay`, the author has taken hold of it, so its view becomes theirs.
function M.uncover(stay)
  local window = cover
  cover = nil
  vim.on_key(nil, namespace)
  if not is_open(window) then
    return
  end
  local buffer = vim.api.nvim_win_get_buf(window)
  local view = vim.api.nvim_win_call(window, vim.fn.winsaveview)
  vim.api.nvim_win_close(window, true)
  if stay and is_open(covered) then
    vim.api.nvim_set_current_win(covered)
    vim.cmd("normal! m'")
    if vim.api.nvim_get_current_buf() ~= buffer then
      cursor.show(buffer)
    end
    vim.fn.winrestview(view)
  end
end

--- Whether the window could put a line at its top with its cursor where it is.
local function scrolls_to(window, line)
  return vim.api.nvim_win_call(window, function()
    local before = vim.fn.winsaveview()
    vim.fn.winrestview({ topline = line })
    -- Asking for the row brings the cursor back into view, if it has left it.
    vim.fn.winline()
    if vim.fn.line("w0") == line then
      return true
    end
    vim.fn.winrestview(before)
  end)
end

local function open_cover(window, buffer)
  covered = window
  cover = vim.api.nvim_open_win(buffer, false, {
    relative = "win",
    win = window,
    row = 0,
    col = 0,
    width = vim.api.nvim_win_get_width(window),
    height = vim.fn.winheight(window),
    zindex = 1,
    noautocmd = true,
  })
  vim.api.nvim_win_call(cover, function()
    vim.cmd("setlocal winhighlight=NormalFloat:Normal scrolloff=0 nofoldenable nocursorline")
  end)
  vim.on_key(function(key)
    vim.on_key(nil, namespace)
    vim.schedule(function()
      M.uncover(vim.tbl_contains(MOUSE_KEYS, key))
    end)
  end, namespace)
end

--- The window of this tab that shows a buffer, or else the one that the author is in.
local function window_for(buffer)
  local windows = vim.api.nvim_tabpage_list_wins(0)
  table.insert(windows, 1, vim.api.nvim_get_current_win())
  for _, window in ipairs(windows) do
    if window ~= cover and vim.api.nvim_win_get_buf(window) == buffer then
      return window
    end
  end
  return windows[1]
end

local function load(path)
  local buffer, shortmess = vim.fn.bufadd(path), vim.o.shortmess
  -- Another editor's swap file must not stop the scrolling with a question.
  vim.o.shortmess = shortmess .. "A"
  pcall(vim.fn.bufload, buffer)
  vim.o.shortmess = shortmess
  return buffer
end

--- Shows a match's line at the top, and leaves the focus and the cursor where they are.
function M.scroll_to(match)
  if vim.fn.getcmdwintype() ~= "" then
    return
  end
  local buffer = load(match.input)
  local window = window_for(buffer)
  local line = math.min(match.line, vim.api.nvim_buf_line_count(buffer))
  local is_own = vim.api.nvim_win_get_buf(window) == buffer
  if is_own and scrolls_to(window, line) then
    return M.uncover()
  end
  if not (is_open(cover) and covered == window and vim.api.nvim_win_get_buf(cover) == buffer) then
    M.uncover()
    open_cover(window, buffer)
    -- The status line still names the buffer underneath.
    local name = is_own and "" or vim.fn.pathshorten(vim.fn.fnamemodify(match.input, ":~:."))
    vim.api.nvim_echo({ { name } }, false, {})
  end
  vim.api.nvim_win_call(cover, function()
    vim.fn.winrestview({ lnum = line, col = 0, topline = line })
  end)
end

--- The file and the line at the top of the current window.
function M.top()
  return { input = vim.api.nvim_buf_get_name(0), line = vim.fn.line("w0"), column = 1 }
end

return M
