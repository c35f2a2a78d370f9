-- The connection to the daemon. Every callback runs on Neovim's main loop.

local run = require("syncline.job")
local uv = vim.uv or vim.loop

local RECONNECT_MS = 300
--- Where the address changes with each daemon, asking for it starts a process.
local ASK_AGAIN_MS = 3000
local IDLE_SECONDS = "600"
local DEFAULT_REQUEST_BYTES = 2 ^ 20

local Client = {}
Client.__index = Client

--- `on_event` gets the notifications, and "connected" before any waiting request is sent.
function Client.new(options, on_event)
  return setmetatable({
    options = options,
    on_event = on_event,
    last_id = 0,
    pending = {},
    unsent = {},
    subscriptions = {},
  }, Client)
end

--- Calls back with the result, or with nil and a message.
function Client:request(method, params, callback)
  callback = callback or function() end
  if self.status then
    return self:send(method, params, callback)
  end
  table.insert(self.unsent, { method, params, callback })
  self:start_daemon()
end

--- The subscription is made whenever a connection is.
function Client:subscribe(output)
  if self.subscriptions[output] then
    return
  end
  self.subscriptions[output] = true
  if self.status then
    self:request("subscribe", { output = output, role = "editor" })
  else
    self:start_daemon()
  end
end

--- Says that the author is at this editor now, so that clicks come here.
function Client:touch()
  self.used_at = uv.now()
  self:tell_use()
end

function Client:tell_use()
  if self.used_at and self:has("focus") then
    self:request("focus", { ago = uv.now() - self.used_at })
  end
end

--- The most bytes that one request may have.
function Client:request_limit()
  return self.status and self.status.maxRequestBytes or DEFAULT_REQUEST_BYTES
end

function Client:is_connected()
  return self.status ~= nil
end

--- Whether the daemon is connected, and new enough to know a feature.
function Client:has(feature)
  return vim.tbl_contains(self.status and self.status.features or {}, feature)
end

function Client:close()
  self.is_closed = true
  if self.pipe then
    self:disconnected()
  end
end

-- A line that the daemon cannot read is refused here, since its reply would not say which it was.
function Client:send(method, params, callback)
  self.last_id = self.last_id + 1
  local request = { jsonrpc = "2.0", id = self.last_id, method = method, params = params }
  local is_utf8, line = pcall(vim.fn.json_encode, request)
  if not is_utf8 then
    return callback(nil, "it is not UTF-8")
  elseif #line >= self:request_limit() then
    return callback(nil, "it is over the daemon's --max-request-bytes")
  end
  self.pending[request.id] = callback
  self.pipe:write(line .. "\n")
end

function Client:start_daemon()
  if self.is_starting or self.pipe then
    return
  end
  self.is_starting = true
  self:connect_by({ "daemon", "start", "--idle-timeout", IDLE_SECONDS }, function(failure)
    self.is_starting = false
    if not self.pipe then
      self:fail_all(failure)
    end
  end)
end

-- The command finds the daemon, checks whose it is, and says where it listens.
function Client:connect_by(arguments, done)
  local command = vim.list_extend(vim.deepcopy(self.options.command), arguments)
  vim.list_extend(command, self.options.socket and { "--socket", self.options.socket } or {})
  run(vim.list_extend(command, { "--json" }), function(printed, problem)
    local is_json, status = pcall(vim.json.decode, printed)
    if not is_json then
      return done(problem or "the command option is not syncline")
    end
    self.socket, self.proof = status.socket, status.proof
    self:connect(done)
  end)
end

function Client:connect(done)
  local pipe = uv.new_pipe(false)
  pipe:connect(self.socket, vim.schedule_wrap(function(failure)
    if failure or self.pipe or self.is_closed then
      pipe:close()
    else
      self:connected(pipe)
    end
    done(failure and "cannot reach the daemon: " .. failure)
  end))
end

function Client:connected(pipe)
  self.pipe = pipe
  local unread = ""
  pipe:read_start(vim.schedule_wrap(function(_, chunk)
    if not chunk then
      return self.pipe == pipe and self:disconnected()
    end
    local lines = vim.split(unread .. chunk, "\n", { plain = true })
    unread = table.remove(lines)
    for _, line in ipairs(lines) do
      self:receive(vim.json.decode(line))
    end
  end))
  self:send("status", nil, function(status)
    if status and status.proof == self.proof then
      self:greeted(status)
    elseif status then
      self:disconnected()
    end
  end)
end

function Client:greeted(status)
  self.status = status
  for output in pairs(self.subscriptions) do
    self:request("subscribe", { output = output, role = "editor" })
  end
  self:tell_use()
  local unsent = self.unsent
  self.unsent = {}
  self.on_event("connected")
  for _, request in ipairs(unsent) do
    self:send(unpack(request))
  end
end

function Client:receive(message)
  if message.method then
    return self.on_event(message.method, message.params)
  end
  local callback = self.pending[message.id]
  self.pending[message.id] = nil
  if callback then
    callback(message.result, message.error and message.error.message)
  end
end

function Client:disconnected()
  self.pipe:close()
  self.pipe, self.status = nil, nil
  self:fail_all("the daemon has stopped; try again")
  self:reconnect()
end

-- Only a request starts a daemon, so that "syncline daemon stop" is not undone behind the user's back.
function Client:reconnect()
  local function again()
    self:reconnect()
  end
  vim.defer_fn(function()
    if self.pipe or self.is_closed then
      return
    elseif self.proof then
      self:connect_by({ "daemon", "status" }, again)
    else
      self:connect(again)
    end
  end, self.proof and ASK_AGAIN_MS or RECONNECT_MS)
end

function Client:fail_all(message)
  local pending, unsent = self.pending, self.unsent
  self.pending, self.unsent = {}, {}
  for _, callback in pairs(pending) do
    callback(nil, message)
  end
  for _, request in ipairs(unsent) do
    request[3](nil, message)
  end
end

return Client
