local function range(from, to)
  local list = {}
  for x = from, to - 1 do list[#list + 1] = x end
  return list
end

local function map(f, list)
  local mapped = {}
  for at = 1, #list do mapped[at] = f(list[at]) end
  return mapped
end

local function filter(f, list)
  local kept = {}
  for at = 1, #list do
    if f(list[at]) then kept[#kept + 1] = list[at] end
  end
  return kept
end

local function reduce(f, acc, list)
  for at = 1, #list do acc = f(acc, list[at]) end
  return acc
end

local function round(k)
  local divisor = k % 5 + 2
  local scaled = map(function(x) return x * 3 + k end, range(0, 1000))
  local kept = filter(function(x) return x % divisor ~= 0 end, scaled)
  return reduce(function(sum, x) return sum + (x ~ k) end, 0, kept)
end

local sum = 0
for k = 0, tonumber(arg[1]) - 1 do sum = sum + round(k) end
print(sum)
