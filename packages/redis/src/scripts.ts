// A bucket is three keys, all of which expire:
//   units  a sorted set with a member for each unit that is held, scored by when it comes free
//   line   a hash of the clients that were denied: since when, for how many units, and until when they may return
//   pause  exists while the bucket is paused
// Only durations cross the wire, so the clocks of the clients do not matter.
// Processes on different versions share these keys, so the scripts may change but what they store may not.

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
 * For each request in turn, takes all its claims or none. KEYS are the units, line and pause of each bucket. A
 * request lists places in `claims`, and a claim has the place of its bucket, both counted from 0. Returns for
 * each request the wait (0 for a grant), the index of its claim that causes it, 1 if that is a pause, and the
 * units held in each of its buckets. A bucket that has denied one request denies the rest, however cheap.
 *
 * A client that is denied gets a place in the line, and later ones must leave room for it. It has the same
 * seniority in every line, so two clients cannot each be waiting for the other.
 */
export const TAKE: string = `${COMMON}
local GRACE_MS = 500
local batch = cjson.decode(ARGV[1])
local client = batch.client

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
  local bucket, wanted, wait = claim.bucket, claim.cost, claim.windowMs
  for other, place in pairs(bucket.places) do
    if place.since < since or (place.since == since and other < client) then
      wanted = wanted + place.cost
      wait = math.min(wait, place.ends - now)
    end
  end
  local excess = bucket.held + wanted - claim.limit
  if excess <= 0 then return 0 end
  local freeAt = redis.call('ZRANGE', bucket.units, excess - 1, excess - 1, 'WITHSCORES')[2]
  if freeAt then wait = math.min(wait, freeAt - now) end
  return wait + 1
end

local function take(id, claims)
  -- Microseconds, so that a later client cannot tie. They are text because cjson keeps only 14 digits.
  local since = string.format('%012d%06d', time[1], time[2])
  for i, claim in ipairs(claims) do
    local bucket = claim.bucket
    if bucket.pausedMs > 0 then return { bucket.pausedMs, i - 1, 1 } end
    if bucket.deniedMs then return { bucket.deniedMs, i - 1, 0 } end
    local own = bucket.places[client]
    if own and own.since < since then since = own.since end
  end

  local wait, cause = 0, 0
  for i, claim in ipairs(claims) do
    claim.wait = waitForRoom(claim, since)
    if claim.wait > wait then wait, cause = claim.wait, i - 1 end
  end

  for _, claim in ipairs(claims) do
    local bucket = claim.bucket
    if wait == 0 then
      hold(bucket.units, id, claim.cost, batch.holdMs + claim.windowMs)
      bucket.held = bucket.held + claim.cost
      if bucket.places[client] then redis.call('HDEL', bucket.line, client) end
      bucket.places[client] = nil
    elseif claim.wait > 0 or bucket.places[client] then
      bucket.places[client] = { since = since, cost = claim.cost, ends = now + wait + GRACE_MS }
      redis.call('HSET', bucket.line, client, cjson.encode(bucket.places[client]))
      keep(bucket.line, wait + GRACE_MS)
    end
  end
  if wait > 0 then claims[cause + 1].bucket.deniedMs = wait end
  return { wait, cause, 0 }
end

local buckets, answers = {}, {}
for i = 1, #KEYS / 3 do
  local units, line, pause = KEYS[3 * i - 2], KEYS[3 * i - 1], KEYS[3 * i]
  buckets[i] = { units = units, line = line, held = countHeld(units), places = readLine(line) }
  buckets[i].pausedMs = redis.call('PTTL', pause)
end
for _, claim in ipairs(batch.claims) do claim.bucket = buckets[claim.key + 1] end

for n, request in ipairs(batch.requests) do
  local claims = {}
  for i, place in ipairs(request) do claims[i] = batch.claims[place + 1] end
  answers[n] = take(batch.id .. '.' .. (n - 1), claims)
end

-- Counted last, because the venue may see the requests in any order.
for n, request in ipairs(batch.requests) do
  local held = {}
  for i, place in ipairs(request) do held[i] = batch.claims[place + 1].bucket.held end
  answers[n][4] = held
end
return answers
`;

/**
 * Says when units come free, whether or not Redis knew of them. KEYS are the units of each bucket, and an entry
 * has the place of its own. What the venue has `used` beyond the units that are held is held for as long.
 */
export const RECORD: string = `${COMMON}
for _, entry in ipairs(cjson.decode(ARGV[1])) do
  local units = KEYS[entry.key + 1]
  if entry.ms == 0 then
    for unit = 1, entry.cost do redis.call('ZREM', units, entry.id .. ':' .. unit) end
  else
    hold(units, entry.id, entry.cost, entry.ms)
    if entry.used then hold(units, entry.id .. ':foreign', entry.used - countHeld(units), entry.ms) end
  end
end
`;

/** Pauses a bucket for ARGV[1] milliseconds, unless it is paused for longer. */
export const PAUSE: string = `
if redis.call('PTTL', KEYS[1]) < tonumber(ARGV[1]) then redis.call('SET', KEYS[1], 1, 'PX', ARGV[1]) end
`;
