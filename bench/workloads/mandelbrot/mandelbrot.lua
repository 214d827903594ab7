local function stays_bounded(cr, ci)
  local zr, zi = 0.0, 0.0
  for _ = 0, 100 do
    local zr2, zi2 = zr * zr, zi * zi
    if zr2 + zi2 > 4.0 then return false end
    zr, zi = zr2 - zi2 + cr, 2.0 * zr * zi + ci
  end
  return true
end

local size, count = tonumber(arg[1]), 0
for y = 0, size - 1 do
  local ci = 2.0 * y / size - 1.0
  for x = 0, size - 1 do
    if stays_bounded(2.0 * x / size - 1.5, ci) then count = count + 1 end
  end
end
print(count)
