local sqrt, dt = math.sqrt, 0.01

local function new_body(x, y, z, vx, vy, vz, mass)
  return { x = x, y = y, z = z, vx = vx, vy = vy, vz = vz, mass = mass }
end

local bodies = {
  new_body(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 39.478),
  new_body(4.841, -1.16, -0.104, 0.606, 2.812, -0.025, 0.0377),
  new_body(8.343, 4.125, -0.404, -1.011, 1.826, 0.008, 0.0113),
  new_body(12.894, -15.111, -0.223, 1.083, 0.869, -0.011, 0.0017),
  new_body(15.38, -25.919, 0.179, 0.979, 0.595, -0.035, 0.002),
}

local function pull(body, other)
  local dx, dy, dz = other.x - body.x, other.y - body.y, other.z - body.z
  local squared = dx * dx + dy * dy + dz * dz
  local strength = other.mass * dt / (squared * sqrt(squared))
  body.vx = body.vx + dx * strength
  body.vy = body.vy + dy * strength
  body.vz = body.vz + dz * strength
end

local function move(body)
  body.x = body.x + body.vx * dt
  body.y = body.y + body.vy * dt
  body.z = body.z + body.vz * dt
end

for _ = 1, tonumber(arg[1]) do
  for i = 1, 5 do
    for j = 1, 5 do
      if i ~= j then pull(bodies[i], bodies[j]) end
    end
  end
  for i = 1, 5 do move(bodies[i]) end
end
print(("%.6f %.6f %.6f"):format(bodies[2].x, bodies[2].y, bodies[2].z))
