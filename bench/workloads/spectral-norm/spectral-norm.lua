local n = tonumber(arg[1])

local function a(i, j) return 1 / ((i + j) * (i + j + 1) // 2 + i + 1) end

local function step(v)
  local between, result = {}, {}
  for i = 0, n - 1 do
    local total = 0.0
    for j = 0, n - 1 do total = total + a(i, j) * v[j + 1] end
    between[i + 1] = total
  end
  for i = 0, n - 1 do
    local total = 0.0
    for j = 0, n - 1 do total = total + a(j, i) * between[j + 1] end
    result[i + 1] = total
  end
  return result
end

local u, wu, uu = {}, 0.0, 0.0
for i = 1, n do u[i] = 1.0 end
for _ = 1, 19 do u = step(u) end
local w = step(u)
for i = 1, n do wu, uu = wu + w[i] * u[i], uu + u[i] * u[i] end
print(("%.9f"):format(math.sqrt(wu / uu)))
