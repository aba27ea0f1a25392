#include <atomic>
#include <cmath>
#include <cstring>

#include "clap_presets.h"
#include "clap_view.h"
#include "driver.h"

namespace {

/// Few, so that the plugin must keep some for its next call.
constexpr std::size_t kMostEditsAtOnce = 16;

clap_event_transport transportEvent(const Locate& locate) {
  clap_event_transport event{};
  event.header = {sizeof event, locate.frame, 0, CLAP_EVENT_TRANSPORT, 0};
  event.flags = CLAP_TRANSPORT_HAS_SECONDS_TIMELINE | CLAP_TRANSPORT_HAS_BEATS_TIMELINE;
  if (locate.playing) event.flags |= CLAP_TRANSPORT_IS_PLAYING;
  if (locate.loopStartSeconds) event.flags |= CLAP_TRANSPORT_IS_LOOP_ACTIVE;
  event.song_pos_seconds = event.song_pos_beats = std::llround(locate.seconds * CLAP_SECTIME_FACTOR);
  event.loop_start_seconds = event.loop_start_beats =
      std::llround(locate.loopStartSeconds.value_or(0) * CLAP_SECTIME_FACTOR);
  return event;
}

/// Changes of the parameters and of the transport, as a plugin reads them.
struct Events {
  explicit Events(const std::vector<Change>& changes, const std::vector<Locate>& locates = {}) {
    for (const auto& [frame, id, value] : changes) {
      const clap_event_header header{sizeof(clap_event_param_value), frame, 0, CLAP_EVENT_PARAM_VALUE, 0};
      values.push_back({header, id, nullptr, -1, -1, -1, -1, value});
    }
    for (const Locate& locate : locates) transport.push_back(transportEvent(locate));
    for (const auto& event : values) list.push_back(&event.header);
    if (transport.size() < 2) return;
    for (const auto& event : std::span(transport).subspan(1)) list.push_back(&event.header);
    std::ranges::stable_sort(list, {}, &clap_event_header::time);
  }

  std::vector<clap_event_param_value> values;
  /// The first goes with the block, and is not in the list.
  std::vector<clap_event_transport> transport;
  std::vector<const clap_event_header*> list;
  clap_input_events in{
      this, [](const clap_input_events* in) -> uint32_t { return static_cast<Events*>(in->ctx)->list.size(); },
      [](const clap_input_events* in, uint32_t index) { return static_cast<Events*>(in->ctx)->list[index]; }};
};

/// Never grows the list, because the audio thread's heap calls are being counted.
bool takeEdit(const clap_output_events* out, const clap_event_header* event) {
  auto& edits = *static_cast<std::vector<Edit>*>(out->ctx);
  if (edits.size() == edits.capacity()) return false;
  if (event->type == CLAP_EVENT_PARAM_VALUE) {
    const auto* change = reinterpret_cast<const clap_event_param_value*>(event);
    edits.push_back({"change", change->param_id, change->value});
  } else {
    const clap_id id = reinterpret_cast<const clap_event_param_gesture*>(event)->param_id;
    edits.push_back({event->type == CLAP_EVENT_PARAM_GESTURE_BEGIN ? "begin" : "end", id, 0});
  }
  return true;
}

class ClapDriver : public Driver {
 public:
  explicit ClapDriver(const std::string& path) : entry_(findExport<const clap_plugin_entry>(path, "clap_entry")) {
    if (!entry_->init(path.c_str())) throw std::runtime_error("init failed");
    edits.reserve(kMostEditsAtOnce);
    factory_ = static_cast<const clap_plugin_factory*>(entry_->get_factory(CLAP_PLUGIN_FACTORY_ID));
  }

  ~ClapDriver() override {
    destroy();
    entry_->deinit();
  }

  Json list() override {
    Json plugins;
    for (uint32_t i = 0; i < factory_->get_plugin_count(factory_); ++i) {
      const auto* descriptor = factory_->get_plugin_descriptor(factory_, i);
      plugins.push_back({{"id", descriptor->id}, {"name", descriptor->name}});
    }
    return plugins;
  }

  void create(std::size_t index, const Json& /*habits*/) override {
    destroy();
    plugin_ = factory_->create_plugin(factory_, &host_, factory_->get_plugin_descriptor(factory_, index)->id);
    if (plugin_ == nullptr || !plugin_->init(plugin_)) throw std::runtime_error("cannot create the plugin");
  }

  /// A number in place of a list asks for so many channels, of no stated type.
  bool setBuses(const Json& input, const Json& output) override {
    std::vector<std::uint8_t> maps[2];
    clap_audio_port_configuration_request requests[2];
    for (const int side : {0, 1}) {
      const Json& wanted = side == 0 ? input : output;
      if (wanted.is_number()) {
        requests[side] = {side == 0, 0, wanted, nullptr, nullptr};
      } else {
        wanted.get_to(maps[side]);
        requests[side] = {side == 0, 0, static_cast<uint32_t>(wanted.size()), CLAP_PORT_SURROUND, maps[side].data()};
      }
    }
    const auto& ports = extension<clap_plugin_configurable_audio_ports>(CLAP_EXT_CONFIGURABLE_AUDIO_PORTS);
    const bool promised = ports.can_apply_configuration(plugin_, requests, 2);
    if (promised != ports.apply_configuration(plugin_, requests, 2)) throw std::runtime_error("the answers differ");
    return promised;
  }

  std::vector<std::uint8_t> bus(bool isInput) override {
    clap_audio_port_info info{};
    extension<clap_plugin_audio_ports>(CLAP_EXT_AUDIO_PORTS).get(plugin_, 0, isInput, &info);
    std::vector<std::uint8_t> map(info.channel_count);
    map.resize(extension<clap_plugin_surround>(CLAP_EXT_SURROUND)
                   .get_channel_map(plugin_, isInput, 0, map.data(), map.size()));
    return map;
  }

  bool activate(double sampleRateHz, std::uint32_t mostFrames) override {
    active_ = plugin_->activate(plugin_, sampleRateHz, 1, mostFrames);
    return active_ && plugin_->start_processing(plugin_);
  }

  void deactivate() override { stop(); }

  Json timing() override {
    return {{"latency", extension<clap_plugin_latency>(CLAP_EXT_LATENCY).get(plugin_)},
            {"tail", extension<clap_plugin_tail>(CLAP_EXT_TAIL).get(plugin_)}};
  }

  Cost process(const Block& block) override {
    const Events events(block.changes, block.transport);
    const clap_audio_buffer input{block.inputs.data(), nullptr, static_cast<uint32_t>(block.inputs.size()), 0, 0};
    clap_audio_buffer output{block.outputs.data(), nullptr, static_cast<uint32_t>(block.outputs.size()), 0, UINT64_MAX};
    const clap_event_transport* transport = events.transport.empty() ? nullptr : events.transport.data();
    const clap_process call{-1, block.frames, transport, &input, &output, 1, 1, &events.in, &out_};
    return costOf([&] {
      if (plugin_->process(plugin_, &call) == CLAP_PROCESS_ERROR) throw std::runtime_error("process failed");
      silentOutputs = output.constant_mask;
    });
  }

  Cost reset() override {
    return costOf([this] { plugin_->reset(plugin_); });
  }

  void idle(bool playing) override {
    for (int count = restartsWanted_.exchange(0); count > 0; --count) notices.emplace_back("restart wanted");
    if (callbackWanted_.exchange(false)) plugin_->on_main_thread(plugin_);
    if (playing) return;
    if (flushWanted_.exchange(false)) flush({});
    flushWanted_ = flushWanted_ || edits.size() == edits.capacity();
  }

  Json parameters() override {
    Json all;
    for (uint32_t i = 0; i < params().count(plugin_); ++i) {
      clap_param_info info{};
      double value = 0;
      params().get_info(plugin_, i, &info);
      params().get_value(plugin_, info.id, &value);
      all.push_back({{"id", info.id},
                     {"name", info.name},
                     {"group", info.module},
                     {"value", value},
                     {"min", info.min_value},
                     {"max", info.max_value},
                     {"default", info.default_value},
                     {"automatable", (info.flags & CLAP_PARAM_IS_AUTOMATABLE) != 0},
                     {"stepped", (info.flags & CLAP_PARAM_IS_STEPPED) != 0},
                     {"list", (info.flags & CLAP_PARAM_IS_ENUM) != 0},
                     {"bypass", (info.flags & CLAP_PARAM_IS_BYPASS) != 0}});
    }
    return all;
  }

  std::optional<std::string> toText(std::uint32_t id, double value) override {
    char text[64];
    return params().value_to_text(plugin_, id, value, text, sizeof text) ? std::optional(text) : std::nullopt;
  }

  std::optional<double> fromText(std::uint32_t id, const std::string& text) override {
    double value = 0;
    return params().text_to_value(plugin_, id, text.c_str(), &value) ? std::optional(value) : std::nullopt;
  }

  void set(std::uint32_t id, double value) override { flush({Change{0, id, value}}); }

  bool save(SlowStream& stream) override {
    const clap_ostream out{&stream, [](const clap_ostream* self, const void* from, uint64_t bytes) {
                             return static_cast<int64_t>(static_cast<SlowStream*>(self->ctx)->write(from, bytes));
                           }};
    return extension<clap_plugin_state>(CLAP_EXT_STATE).save(plugin_, &out);
  }

  bool load(SlowStream& stream) override {
    const clap_istream in{&stream, [](const clap_istream* self, void* to, uint64_t bytes) {
                            return static_cast<int64_t>(static_cast<SlowStream*>(self->ctx)->read(to, bytes));
                          }};
    return extension<clap_plugin_state>(CLAP_EXT_STATE).load(plugin_, &in);
  }

  std::unique_ptr<View> createView() override { return std::make_unique<ClapView>(plugin_); }

  Json special(const Json& request) override {
    if (request["action"] == "render")
      return extension<clap_plugin_render>(CLAP_EXT_RENDER).set(plugin_, request["mode"]);
    if (request["action"] == "presets") {
      return discoverPresets(
          *static_cast<const clap_preset_discovery_factory*>(entry_->get_factory(CLAP_PRESET_DISCOVERY_FACTORY_ID)));
    }
    if (request["action"] == "loadPreset") {
      const std::string key = request["key"];
      return extension<clap_plugin_preset_load>(CLAP_EXT_PRESET_LOAD)
          .from_location(plugin_, request["kind"], nullptr, key.c_str());
    }
    const auto& configs = extension<clap_plugin_audio_ports_config>(CLAP_EXT_AUDIO_PORTS_CONFIG);
    if (request["action"] == "selectConfig") return configs.select(plugin_, request["id"]);
    if (request["action"] != "configs") throw std::runtime_error("unknown action");
    const auto& info = extension<clap_plugin_audio_ports_config_info>(CLAP_EXT_AUDIO_PORTS_CONFIG_INFO);
    Json all;
    for (uint32_t i = 0; i < configs.count(plugin_); ++i) {
      clap_audio_ports_config config{};
      configs.get(plugin_, i, &config);
      all.push_back({{"id", config.id},
                     {"name", config.name},
                     {"current", info.current_config(plugin_) == config.id},
                     {"inputs", config.main_input_channel_count},
                     {"outputs", config.main_output_channel_count}});
    }
    return all;
  }

 private:
  static ClapDriver& of(const clap_host* host) { return *static_cast<ClapDriver*>(host->host_data); }

  static const void* hostExtension(const clap_host* /*host*/, const char* id) {
    static const clap_host_log log{
        [](const clap_host* host, int32_t, const char* text) { of(host).notices.emplace_back(text); }};
    static const clap_host_latency latency{[](const clap_host* host) { of(host).notice("latency changed"); }};
    static const clap_host_params params{[](const clap_host* host, clap_param_rescan_flags flags) {
                                           if ((flags & CLAP_PARAM_RESCAN_VALUES) != 0)
                                             of(host).notice("values changed");
                                         },
                                         [](const clap_host*, clap_id, clap_param_clear_flags) {},
                                         [](const clap_host* host) { of(host).flushWanted_ = true; }};
    static const clap_host_timer_support timers{[](const clap_host* host, uint32_t, clap_id* timer) {
                                                  *timer = 0;
                                                  return ++of(host).timers > 0;
                                                },
                                                [](const clap_host* host, clap_id) { return --of(host).timers >= 0; }};
    static const clap_host_gui gui{nullptr,
                                   [](const clap_host* host, uint32_t width, uint32_t height) {
                                     of(host).view->window->resize({width, height});
                                     return true;
                                   },
                                   nullptr, nullptr, nullptr};
    static const clap_host_preset_load presets{[](const clap_host* host, uint32_t, const char*, const char*, int32_t,
                                                  const char* cause) { of(host).notice(cause); },
                                               [](const clap_host* host, uint32_t, const char*, const char* key) {
                                                 of(host).notice(std::string("loaded ") + key);
                                               }};
    if (std::strcmp(id, CLAP_EXT_PRESET_LOAD) == 0) return &presets;
    if (std::strcmp(id, CLAP_EXT_GUI) == 0) return &gui;
    if (std::strcmp(id, CLAP_EXT_TIMER_SUPPORT) == 0) return &timers;
    if (std::strcmp(id, CLAP_EXT_LOG) == 0) return &log;
    if (std::strcmp(id, CLAP_EXT_LATENCY) == 0) return &latency;
    return std::strcmp(id, CLAP_EXT_PARAMS) == 0 ? &params : nullptr;
  }

  template <class Extension>
  const Extension& extension(const char* id) const {
    const void* found = plugin_->get_extension(plugin_, id);
    if (found == nullptr) throw std::runtime_error(std::string("the plugin lacks ") + id);
    return *static_cast<const Extension*>(found);
  }

  const clap_plugin_params& params() const { return extension<clap_plugin_params>(CLAP_EXT_PARAMS); }

  void flush(const std::vector<Change>& changes) {
    const Events events(changes);
    params().flush(plugin_, &events.in, &out_);
  }

  void stop() {
    if (!active_) return;
    plugin_->stop_processing(plugin_);
    plugin_->deactivate(plugin_);
    active_ = false;
  }

  void destroy() {
    view.reset();
    stop();
    if (plugin_ != nullptr) plugin_->destroy(plugin_);
  }

  const clap_plugin_entry* entry_;
  const clap_plugin_factory* factory_ = nullptr;
  const clap_plugin* plugin_ = nullptr;
  bool active_ = false;
  std::atomic<bool> callbackWanted_{false};
  std::atomic<bool> flushWanted_{false};
  std::atomic<int> restartsWanted_{0};
  const clap_output_events out_{&edits, takeEdit};
  const clap_host host_{CLAP_VERSION_INIT,
                        this,
                        "Test host",
                        "",
                        "",
                        "1",
                        hostExtension,
                        [](const clap_host* host) { ++of(host).restartsWanted_; },
                        [](const clap_host*) {},
                        [](const clap_host* host) { of(host).callbackWanted_ = true; }};
};

}  // namespace

std::unique_ptr<Driver> loadClap(const std::string& path) { return std::make_unique<ClapDriver>(path); }
