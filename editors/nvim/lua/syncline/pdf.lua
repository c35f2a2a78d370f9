-- Finds the PDF that a source file went into.

local uv = vim.uv or vim.loop

local M = {}

--- A chapter is rarely further below its main file.
local LEVELS_UP = 3

--- The main file that a "% !TeX root = ..." comment names, or else the buffer's own.
local function main_file(buffer, path)
  for _, line in ipairs(vim.api.nvim_buf_get_lines(buffer, 0, 20, false)) do
    local root = line:match("^%%%s*!%s*[Tt][Ee][Xx]%s+root%s*=%s*(.-)%s*$")
    if root then
      local folder = root:sub(1, 1) == "/" and "" or vim.fn.fnamemodify(path, ":h") .. "/"
      return vim.fn.simplify(folder .. root)
    end
  end
  return path
end

local function jobs_in(folder)
  local jobs = {}
  local listing = uv.fs_scandir(folder)
  local name = listing and uv.fs_scandir_next(listing)
  while name do
    jobs[#jobs + 1] = name:match("^(.*)%.synctex%.gz$") or name:match("^(.*)%.synctex$")
    name = uv.fs_scandir_next(listing)
  end
  return jobs
end

--- The builds around a main file: nearest first, and in each folder its namesake first.
local function candidates(main, build_folders)
  local found = {}
  local folder = main
  for _ = 0, LEVELS_UP do
    folder = vim.fn.fnamemodify(folder, ":h")
    local nearest = #found + 1
    for _, build_folder in ipairs(build_folders) do
      for _, job in ipairs(jobs_in(folder .. "/" .. build_folder)) do
        local output = vim.fn.simplify(("%s/%s/%s.pdf"):format(folder, build_folder, job))
        local is_namesake = job == vim.fn.fnamemodify(main, ":t:r")
        table.insert(found, is_namesake and nearest or #found + 1, output)
      end
    end
  end
  return found
end

--- Where the first build will most likely put the PDF.
function M.guess(buffer)
  local path = vim.api.nvim_buf_get_name(buffer)
  return path ~= "" and vim.fn.fnamemodify(main_file(buffer, path), ":r") .. ".pdf" or nil
end

--- Calls back with the PDF's path, or with nil and a reason.
function M.find(buffer, options, client, callback)
  local path = vim.api.nvim_buf_get_name(buffer)
  local chosen = vim.b[buffer].syncline_pdf or options.pdf and options.pdf(path)
  if chosen then
    return callback(vim.fn.fnamemodify(chosen, ":p"))
  elseif path == "" then
    return callback(nil, "this buffer has no file; save it and run TeX with -synctex=1")
  end

  local outputs = candidates(main_file(buffer, path), options.build_folders)
  local function try(index, last_problem)
    if not outputs[index] then
      local remedy = "; run TeX with -synctex=1, or set b:syncline_pdf"
      return callback(nil, last_problem or "no build includes " .. path .. remedy)
    end
    -- Only a build that read this file has any answer for it. The records alone do not know a
    -- file that TeX read a copy of.
    local refine = vim.fn.fnamemodify(path, ":e") ~= "tex"
    local query = { output = outputs[index], input = path, line = 1, refine = refine }
    client:request("forward", query, function(answer, problem)
      if answer and #answer.matches > 0 then
        callback(outputs[index])
      else
        try(index + 1, problem)
      end
    end)
  end
  try(1)
end

return M
