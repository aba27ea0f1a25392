-- Plays a stereo file through a VST3 plugin on an Ardour track, and prints the files of the result.
-- ardour7-lua ardour.lua SESSION_FOLDER INPUT FRAMES PLUGIN CHANNELS [PARAMETER_NAME VALUE]...
-- With LIVE_LATENCY in the environment, that option of the Latency parameter is chosen while the session runs.
-- With PRESET, that one of Ardour's list is loaded after the parameters are set.

local folder, input, frames, pluginName, channels = arg[1], arg[2], tonumber(arg[3]), arg[4], tonumber(arg[5])
local NAME, RATE, TICKS_PER_SECOND = "upmix", 48000, 282240000
local LEFT_ID, RIGHT_ID, REGION_ID, RANGE_ID, FIRST_FREE_ID = 7001, 7002, 7003, 7004, 8000

local function saveAndClose()
  assert(Session:save_state("", false, false, false, false, false) == 0, "cannot save the session")
  close_session()
end

-- Without its GUI Ardour can't import audio, so the file is written into the saved session.
local function addInputToSessionFile()
  local ticks = frames * (TICKS_PER_SECOND // RATE)
  local function source(id, channel)
    return string.format('<Source id="%d" type="audio" channel="%d" name="%s" origin="%s" flags="" gain="1"/>',
      id, channel, input, input)
  end
  local contents = {
    Sources = source(LEFT_ID, 0) .. source(RIGHT_ID, 1),
    Regions = string.format('<Region id="%d" type="audio" name="input" channels="2" whole-file="1" start="a0" ' ..
      'length="a%d@a0" source-0="%d" source-1="%d" master-source-0="%d" master-source-1="%d"/>',
      REGION_ID, ticks, LEFT_ID, RIGHT_ID, LEFT_ID, RIGHT_ID),
    Locations = string.format('<Location id="%d" name="session" flags="IsSessionRange" start="a0" end="a%d" locked="0"/>',
      RANGE_ID, ticks),
  }
  local path = string.format("%s/%s.ardour", folder, NAME)
  local lines = {}
  for line in io.lines(path) do
    local tag = line:match("^%s*<(%a+)/>$")
    if contents[tag] then line = string.format("<%s>%s</%s>", tag, contents[tag], tag) end
    lines[#lines + 1] = (line:gsub('id%-counter="%d+"', string.format('id-counter="%d"', FIRST_FREE_ID)))
  end
  assert(io.open(path, "w")):write(table.concat(lines, "\n")):close()
end

local function setParameter(insert, name, value)
  local plugin = insert:to_insert():plugin(0)
  for index = 0, plugin:parameter_count() - 1 do
    if plugin:parameter_label(index) == name then
      return assert(ARDOUR.LuaAPI.set_processor_param(insert, index, value), "cannot set " .. name)
    end
  end
  error("no parameter " .. name)
end

local function addTrack()
  local master = Session:master_out()
  while master:n_inputs():n_audio() < channels do master:input():add_port("", nil, ARDOUR.DataType("audio")) end
  local track = Session:new_audio_track(2, channels, nil, 1, "stereo", ARDOUR.PresentationInfo.max_order,
    ARDOUR.TrackMode.Normal, false):front()
  local insert = ARDOUR.LuaAPI.new_plugin(Session, pluginName, ARDOUR.PluginType.VST3, "")
  assert(not insert:isnil(), "Ardour doesn't list " .. pluginName)
  assert(track:add_processor_by_index(insert, 0, nil, true) == 0, "Ardour can't insert " .. pluginName)
  track:panner_shell():set_bypassed(true)
  master:panner_shell():set_bypassed(true)
  for i = 6, #arg, 2 do setParameter(insert, arg[i], tonumber(arg[i + 1])) end
  if os.getenv("PRESET") then
    sleep(0.5)
    local plugin = insert:to_insert():plugin(0)
    local preset = assert(plugin:preset_by_label(os.getenv("PRESET")), "Ardour doesn't list the preset")
    assert(plugin:load_preset(preset), "Ardour can't load the preset")
  end

  local whole = ARDOUR.RegionFactory.region_by_id(PBD.ID(tostring(REGION_ID)))
  local region = ARDOUR.RegionFactory.clone_region(whole, true, false):to_audioregion()
  region:set_fade_in_active(false)
  region:set_fade_out_active(false)
  track:playlist():add_region(region, Temporal.timepos_t(0), 1, false)
end

assert(AudioEngine:set_backend("None (Dummy)", "", ""), "no dummy backend")
assert(create_session(folder, NAME, RATE), "cannot create a session")
saveAndClose()
addInputToSessionFile()
assert(load_session(folder, NAME), "cannot load the session")
addTrack()
sleep(0.5)

-- The bounce comes from the reopened session, so the plugin's state has been through Ardour's hands.
saveAndClose()
assert(load_session(folder, NAME), "cannot reopen the session")
sleep(0.5)
local track = Session:route_by_name("stereo"):to_track()
if os.getenv("LIVE_LATENCY") then
  local insert = track:nth_plugin(0):to_insert()
  setParameter(insert, "Latency", tonumber(os.getenv("LIVE_LATENCY")))
  local before = insert:signal_latency()
  for _ = 1, 200 do
    if insert:signal_latency() == before then sleep(0.1) end
  end
  sleep(0.5)
  print("latency: " .. insert:signal_latency())
end
local result = track:bounce_range(0, frames, ARDOUR.InterThreadInfo(), track:nth_plugin(0), true, "result")
for channel = 0, result:to_audioregion():n_channels() - 1 do
  print("channel: " .. result:source(channel):to_filesource():path())
end
saveAndClose()
