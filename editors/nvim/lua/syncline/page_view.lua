-- Matches are given on the whole page as TeX set it. A viewer shows it cropped and turned.

local run = require("syncline.job")

local function box(info, name)
  return vim.tbl_map(tonumber, vim.split(vim.trim(info:match(name .. ":([^\n]*)")), "%s+"))
end

--- Calls back with a function from a match to its left, right, top and bottom on the page as it
--- is shown. Without poppler's `pdfinfo`, the page is taken to be whole and upright.
return function(pdf, page, callback)
  run({ "pdfinfo", "-box", "-f", tostring(page), "-l", tostring(page), pdf }, function(printed)
    -- The title and other texts of the PDF come first.
    local info = (printed or ""):match(".*\n(Page +%d+ rot:.*CropBox:.*)")
      or "rot: 0\nMediaBox: 0 0 0 0\nCropBox: 0 0 0 0"
    local media, crop = box(info, "MediaBox"), box(info, "CropBox")
    callback(function(match)
      local left, top = match.x - (crop[1] - media[1]), match.y - (media[4] - crop[4])
      local right, bottom = left + match.width, top + match.height
      local height, width = crop[4] - crop[2], crop[3] - crop[1]
      for _ = 1, info:match("rot: *(%d+)") / 90 do
        left, right, top, bottom = height - bottom, height - top, left, right
        height, width = width, height
      end
      return left, right, top, bottom
    end)
  end)
end
