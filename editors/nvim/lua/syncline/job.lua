--- Runs a program without a shell and without waiting. Calls back with its output, or with nil
--- and what went wrong.
return function(command, callback)
  local printed = { stdout = "", stderr = "" }
  local function collect(_, lines, stream)
    printed[stream] = table.concat(lines, "\n")
  end
  local started, job = pcall(vim.fn.jobstart, command, {
    stdin = "null",
    stdout_buffered = true,
    stderr_buffered = true,
    on_stdout = collect,
    on_stderr = collect,
    on_exit = function(_, status)
      if status == 0 then
        callback(printed.stdout)
      else
        callback(nil, vim.trim(printed.stderr))
      end
    end,
  })
  if not started or job <= 0 then
    callback(nil, ('cannot run "%s"; install it, or put it on the PATH'):format(command[1]))
  end
end
