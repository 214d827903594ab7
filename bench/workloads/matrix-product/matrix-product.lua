local n = tonumber(arg[1])

local function matrix(f)
  local rows = {}
  for i = 1, n do
    local row = {}
    for j = 1, n do row[j] = f(i, j) end
    rows[i] = row
  end
  return rows
end

local a = matrix(function(i, j) return (i - j) / 7 end)
local b = matrix(function(i, j) return (i + 2 * j - 3) / 9 end)
local c = matrix(function(i, j)
  local entry = 0.0
  for k = 1, n do entry = entry + a[i][k] * b[k][j] end
  return entry
end)
local total = 0.0
for i = 1, n do
  local row = 0.0
  for j = 1, n do row = row + c[i][j] end
  total = total + row
end
print(("%.1f"):format(total))
