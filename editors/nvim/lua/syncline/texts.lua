-- Keeps the daemon's copies of unsaved buffers current.

local uv = vim.uv or vim.loop

--- Longer than the gap between two keys of one word.
local PAUSE_MS = 200

--- JSON writes a control character as \u0000, and the rest of a request is shorter than this.
local MOST_ESCAPE_BYTES, ENVELOPE_BYTES = 6, 128

local Texts = {}
Texts.__index = Texts

--- `on_pause` is called once typing has stopped and its text has been sent.
function Texts.new(client, on_pause)
  return setmetatable({
    client = client,
    on_pause = on_pause,
    timer = uv.new_timer(),
    watched = {},
    -- For each path, the version that was sent, and why it was refused if it was.
    sent = {},
  }, Texts)
end

function Texts:watch(buffer)
  if self.watched[buffer] then
    return
  end
  local function changed()
    self:changed()
  end
  self.watched[buffer] = vim.api.nvim_buf_attach(buffer, false, {
    on_lines = changed,
    on_reload = changed,
    on_detach = function()
      self.watched[buffer] = nil
      changed()
    end,
  }) or nil
  self:send()
end

function Texts:changed()
  self.is_typing = true
  self.timer:start(PAUSE_MS, 0, vim.schedule_wrap(function()
    self.is_typing = false
    self:send()
    self.on_pause()
  end))
end

--- Sends what has changed. Requests made after this are answered in terms of the buffers as they are.
function Texts:send()
  if not self.client:has("setText") then
    return
  end
  local unsaved = {}
  for buffer in pairs(self.watched) do
    local path = vim.api.nvim_buf_get_name(buffer)
    if vim.bo[buffer].modified and path ~= "" then
      unsaved[path] = buffer
    end
  end
  for path in pairs(self.sent) do
    if not unsaved[path] then
      self.sent[path] = nil
      self:drop(path)
    end
  end
  for path, buffer in pairs(unsaved) do
    self:send_one(path, buffer)
  end
end

--- A new connection has no texts.
function Texts:send_again()
  self.sent = {}
  self:send()
end

--- Why the daemon does not know a buffer's unsaved text, or nil if it does.
function Texts:why_unknown(path)
  if not self.client:has("setText") then
    return 'the daemon is too old; run "syncline daemon stop"'
  end
  return self.sent[path] and self.sent[path].problem
end

function Texts:send_one(path, buffer)
  local version = buffer .. ":" .. vim.api.nvim_buf_get_changedtick(buffer)
  if self.sent[path] and self.sent[path].version == version then
    return
  end
  local sent = { version = version }
  self.sent[path] = sent
  local text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n") .. "\n"
  local pieces = self:pieces_of(path, text)
  for index, piece in ipairs(pieces) do
    local params = { input = path, text = piece, more = index < #pieces or nil }
    self.client:request("setText", params, function(_, problem)
      sent.problem = sent.problem or problem
      -- An earlier text would stay, and mislead for longer than the file does.
      if problem and self.sent[path] == sent then
        self:drop(path)
      end
    end)
    if sent.problem then
      return
    end
  end
end

--- Cuts a text between characters, so that each request is within the daemon's limit.
function Texts:pieces_of(path, text)
  local size = math.floor((self.client:request_limit() - ENVELOPE_BYTES) / MOST_ESCAPE_BYTES) - #path
  if size < 4 or not self.client:has("more") then
    return { text }
  end
  local pieces, from = {}, 1
  while from <= #text do
    local next_from = text:find("[^\128-\191]", from + size - 3) or #text + 1
    table.insert(pieces, text:sub(from, next_from - 1))
    from = next_from
  end
  return pieces
end

function Texts:drop(path)
  if self.client:is_connected() then
    self.client:request("setText", { input = path, text = vim.NIL })
  end
end

return Texts
