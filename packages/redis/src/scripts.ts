// A bucket is three keys, all of which expire:
//   units  a sorted set with a member for each unit that is held, scored by when it comes free
//   line   a hash of the clients that were denied: since when, for how many units, and until when they may return
//   pause  exists while the bucket is paused
// Only durations cross the wire, so the clocks of the clients do not matter.

const COMMON = `
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

local function keep(key, ms)
  if redis.call('PTTL', key) < ms then redis.call('PEXPIRE', key, ms) end
end

local function countHeld(units)
  redis.call('ZREMRANGEBYSCORE', units, '-inf', now - 1)
  return redis.call('ZCARD', units)
end

local function hold(units, id, count, ms)
  for unit = 1, count do redis.call('ZADD', units, now + ms, id .. ':' .. unit) end
  keep(units, ms + 1)
end
`;

/**
 * Takes all the claims or none. KEYS are the units, line and pause of each claim. Returns the wait (0 for a
 * grant), the index of the claim that causes it, 1 if that is a pause, and the units held in each bucket.
 *
 * A client that is denied gets a place in the line, and later ones must leave room for it. It has the same
 * seniority in every line, so two clients cannot each be waiting for the other.
 */
export const TAKE: string = `${COMMON}
local GRACE_MS = 500
local request = cjson.decode(ARGV[1])
local client, claims = request.client, request.claims

local function readLine(line)
  local fields, places = redis.call('HGETALL', line), {}
  for i = 1, #fields, 2 do
    local place = cjson.decode(fields[i + 1])
    if place.ends < now then redis.call('HDEL', line, fields[i]) else places[fields[i]] = place end
  end
  return places
end

local function waitForRoom(claim, since)
  -- A unit in flight may be released at any moment, so no wait is known to be longer than a window.
  local wanted, wait = claim.cost, claim.windowMs
  for other, place in pairs(claim.places) do
    if place.since < since or (place.since == since and other < client) then
      wanted = wanted + place.cost
      wait = math.min(wait, place.ends - now)
    end
  end
  local excess = claim.held + wanted - claim.limit
  if excess <= 0 then return 0 end
  local freeAt = redis.call('ZRANGE', claim.units, excess - 1, excess - 1, 'WITHSCORES')[2]
  if freeAt then wait = math.min(wait, freeAt - now) end
  return wait + 1
end

-- Microseconds, so that a later client cannot tie. They are text because cjson keeps only 14 digits.
local since, held = string.format('%012d%06d', time[1], time[2]), {}
for i, claim in ipairs(claims) do
  claim.units, claim.line, claim.pause = KEYS[3 * i - 2], KEYS[3 * i - 1], KEYS[3 * i]
  claim.held, claim.places = countHeld(claim.units), readLine(claim.line)
  held[i] = claim.held
  local own = claim.places[client]
  if own and own.since < since then since = own.since end
end

for i, claim in ipairs(claims) do
  local pausedMs = redis.call('PTTL', claim.pause)
  if pausedMs > 0 then return { pausedMs, i - 1, 1, held } end
end

local wait, cause = 0, 0
for i, claim in ipairs(claims) do
  claim.wait = waitForRoom(claim, since)
  if claim.wait > wait then wait, cause = claim.wait, i - 1 end
end

for i, claim in ipairs(claims) do
  if wait == 0 then
    hold(claim.units, request.id, claim.cost, request.holdMs + claim.windowMs)
    redis.call('HDEL', claim.line, client)
    held[i] = claim.held + claim.cost
  elseif claim.wait > 0 or claim.places[client] then
    local place = { since = since, cost = claim.cost, ends = now + wait + GRACE_MS }
    redis.call('HSET', claim.line, client, cjson.encode(place))
    keep(claim.line, wait + GRACE_MS)
  end
end
return { wait, cause, 0, held }
`;

/**
 * Says when units come free, whether or not Redis knew of them. KEYS are the units of each entry. What the
 * venue has `used` beyond the units that are held is held for as long.
 */
export const RECORD: string = `${COMMON}
for i, entry in ipairs(cjson.decode(ARGV[1])) do
  hold(KEYS[i], entry.id, entry.cost, entry.ms)
  if entry.used then hold(KEYS[i], entry.id .. ':foreign', entry.used - countHeld(KEYS[i]), entry.ms) end
end
`;

/** Pauses a bucket for ARGV[1] milliseconds, unless it is paused for longer. */
export const PAUSE: string = `
if redis.call('PTTL', KEYS[1]) < tonumber(ARGV[1]) then redis.call('SET', KEYS[1], 1, 'PX', ARGV[1]) end
`;
