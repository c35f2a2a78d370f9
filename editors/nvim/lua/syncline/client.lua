-- The connection to the daemon. Every callback runs on Neovim's main loop.

local run = require("syncline.job")
local uv = vim.uv or vim.loop

local RECONNECT_MS = 300
local IDLE_SECONDS = "600"

local Client = {}
Client.__index = Client

function Client.new(options, on_notification)
  return setmetatable({
    options = options,
    on_notification = on_notification,
    last_id = 0,
    pending = {},
    unsent = {},
    subscriptions = {},
  }, Client)
end

--- Calls back with the result, or with nil and a message.
function Client:request(method, params, callback)
  self.last_id = self.last_id + 1
  self.pending[self.last_id] = callback or function() end
  local request = { jsonrpc = "2.0", id = self.last_id, method = method, params = params }
  local line = vim.json.encode(request) .. "\n"
  if self.pipe then
    self.pipe:write(line)
  else
    table.insert(self.unsent, line)
    self:start_daemon()
  end
end

--- The subscription is renewed after every reconnection.
function Client:subscribe(output)
  if not self.subscriptions[output] then
    self.subscriptions[output] = true
    self:request("subscribe", { output = output })
  end
end

function Client:close()
  self.is_closed = true
  if self.pipe then
    self:disconnected()
  end
end

-- The command finds or starts the daemon, checks who owns its socket, and says where that is.
function Client:start_daemon()
  if self.is_starting then
    return
  end
  self.is_starting = true
  local arguments = { "daemon", "start", "--json", "--idle-timeout", IDLE_SECONDS }
  if self.options.socket then
    vim.list_extend(arguments, { "--socket", self.options.socket })
  end
  run(vim.list_extend(vim.deepcopy(self.options.command), arguments), function(printed, problem)
    local is_json, status = pcall(vim.json.decode, printed)
    local function finish(failure)
      self.is_starting = false
      if not self.pipe then
        self:fail_all(failure)
      end
    end
    if not is_json then
      return finish(problem or "the command option is not syncline")
    end
    self.socket = status.socket
    self:connect(finish)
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
  for output in pairs(self.subscriptions) do
    self:request("subscribe", { output = output })
  end
  if #self.unsent > 0 then
    pipe:write(table.concat(self.unsent))
    self.unsent = {}
  end
end

function Client:receive(message)
  if message.method then
    return self.on_notification(message.method, message.params)
  end
  local callback = self.pending[message.id]
  self.pending[message.id] = nil
  if callback then
    callback(message.result, message.error and message.error.message)
  end
end

function Client:disconnected()
  self.pipe:close()
  self.pipe = nil
  self:fail_all("the daemon has stopped; try again")
  self:reconnect()
end

-- Only a request starts a daemon, so that "syncline daemon stop" is not undone behind the user's back.
function Client:reconnect()
  vim.defer_fn(function()
    if not (self.pipe or self.is_closed) then
      self:connect(function()
        self:reconnect()
      end)
    end
  end, RECONNECT_MS)
end

function Client:fail_all(message)
  local pending = self.pending
  self.pending, self.unsent = {}, {}
  for _, callback in pairs(pending) do
    callback(nil, message)
  end
end

return Client
