--- Runs a program without a shell and without waiting. Calls back with its output, or with nil
--- and what went wrong. `on_output` gets the output so far whenever it grows. Returns the job.
return function(command, callback, on_output)
  local printed = { stdout = "", stderr = "" }
  local function collect(_, lines, stream)
    printed[stream] = printed[stream] .. table.concat(lines, "\n")
    if on_output and stream == "stdout" then
      on_output(printed.stdout)
    end
  end
  -- On Windows, npm installs the command as a .cmd file, which only its full name starts.
  local program = vim.fn.has("win32") == 1 and vim.fn.exepath(command[1]) or command[1]
  local started, job = pcall(vim.fn.jobstart, { program, unpack(command, 2) }, {
    stdin = "null",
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
    return callback(nil, ('cannot run "%s"; install it, or put it on the PATH'):format(command[1]))
  end
  return job
end
