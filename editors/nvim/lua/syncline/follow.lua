-- Keeps the daemon told of one thing, such as the cursor's place. One request is under way at a
-- time, so that what was passed meanwhile is never sent, and nothing is sent twice.

local Follow = {}
Follow.__index = Follow

--- `look()` gives the thing as it now is, or nil. `send(thing, done)` calls `done` afterwards.
function Follow.new(look, send)
  return setmetatable({ look = look, send = send }, Follow)
end

--- Takes the thing as it now is to be known.
function Follow:skip()
  self.known = self.look()
end

function Follow:forget()
  self.known = nil
end

function Follow:moved()
  self.has_moved = true
  if self.is_busy then
    return
  end
  self.is_busy = true
  local function done()
    self.is_busy = false
    if self.has_moved then
      self:moved()
    end
  end
  -- An autocommand may run in a buffer that is current only while it is loaded.
  vim.schedule(function()
    self.has_moved = false
    local thing = self.look()
    if not thing or vim.deep_equal(thing, self.known) then
      return done()
    end
    self.known = thing
    self.send(thing, done)
  end)
end

return Follow
