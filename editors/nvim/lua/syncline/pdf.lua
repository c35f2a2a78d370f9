-- Finds the PDF that a source file went into. The search itself is the daemon's.

local M = {}

--- Calls back with the PDF's path, or with nil, a reason, and where the first build will put it.
function M.find(buffer, options, client, callback)
  local path = vim.api.nvim_buf_get_name(buffer)
  local chosen = vim.b[buffer].syncline_pdf or options.pdf and options.pdf(path)
  if chosen then
    return callback(vim.fn.fnamemodify(chosen, ":p"))
  elseif path == "" then
    return callback(nil, "this buffer has no file; save it and run TeX with -synctex=1")
  end
  client:request("find", { input = path, folders = options.build_folders }, function(found, problem)
    if not found then
      callback(nil, problem)
    elseif found.state == "ready" or found.state == "stale" then
      callback(found.output)
    else
      callback(nil, found.message .. ", or set b:syncline_pdf", found.output)
    end
  end)
end

return M
