-- Follows the cursor with one search at a time, so that positions passed meanwhile are never sent.

local Follow = {}
Follow.__index = Follow

--- `search(done)` looks up the cursor's position as it then is, and calls `done` afterwards.
function Follow.new(search)
  return setmetatable({ search = search, is_on = false }, Follow)
end

function Follow:switch(is_on)
  self.is_on = is_on
  local group = vim.api.nvim_create_augroup("syncline_follow", {})
  if is_on then
    vim.api.nvim_create_autocmd({ "CursorMoved", "CursorMovedI", "BufEnter" }, {
      group = group,
      callback = function()
        self:moved()
      end,
    })
    self:moved()
  end
end

function Follow:moved()
  self.has_moved = true
  if self.is_searching or not self.is_on then
    return
  end
  self.is_searching, self.has_moved = true, false
  self.search(function()
    self.is_searching = false
    if self.has_moved then
      self:moved()
    end
  end)
end

return Follow
