#include <pluginterfaces/vst/ivstaudioprocessor.h>
#include <pluginterfaces/vst/ivstcomponent.h>
#include <pluginterfaces/vst/ivstprocesscontext.h>
#include <pluginterfaces/vst/ivstunits.h>

#include <cmath>
#include <cstdio>

#include "vst3_context.h"
#include "vst3_jumps.h"

namespace {

std::string narrow(const TChar* text) {
  const std::basic_string_view<TChar> wide(text);
  return {wide.begin(), wide.end()};
}

/// As hosts store a class id. Where it is laid out as COM's, its first three fields have their low byte first.
std::string textOf(const TUID id) {
  constexpr std::size_t kComOrder[] = {3, 2, 1, 0, 5, 4, 7, 6};
  constexpr bool kAsInCom = COM_COMPATIBLE != 0;
  char text[2 * sizeof(TUID) + 1];
  for (std::size_t at = 0; at < sizeof(TUID); ++at) {
    std::snprintf(text + 2 * at, 3, "%02hhX", id[kAsInCom && at < std::size(kComOrder) ? kComOrder[at] : at]);
  }
  return text;
}

SpeakerArrangement maskOf(const Json& positions) {
  SpeakerArrangement mask = 0;
  for (const int position : positions) mask |= SpeakerArrangement{1} << position;
  return mask;
}

ProcessContext contextOf(const Locate& locate, double sampleRateHz) {
  ProcessContext context{};
  context.state = ProcessContext::kProjectTimeMusicValid | ProcessContext::kCycleValid;
  if (locate.playing) context.state |= ProcessContext::kPlaying;
  if (locate.loopStartSeconds) context.state |= ProcessContext::kCycleActive;
  context.sampleRate = sampleRateHz;
  context.projectTimeSamples = std::llround(locate.seconds * sampleRateHz);
  context.projectTimeMusic = locate.seconds;
  context.cycleStartMusic = locate.loopStartSeconds.value_or(0);
  return context;
}

/// More than a plugin sends of one parameter between two replies.
constexpr std::size_t kMostSentPoints = 64;

class Vst3Driver : public Driver {
 public:
  explicit Vst3Driver(const std::string& path) : exit_(findExport<bool()>(path, kSystemNames.vst3Exit)) {
    if (!findExport<bool(void*)>(path, kSystemNames.vst3Entry)(nullptr)) throw std::runtime_error("its entry failed");
    IPluginFactory* first = findExport<IPluginFactory*()>(path, "GetPluginFactory")();
    first->queryInterface(IPluginFactory3_iid, reinterpret_cast<void**>(&factory_));
    first->release();
  }

  ~Vst3Driver() override {
    destroy();
    factory_->release();
    exit_();
  }

  Json list() override {
    Json plugins;
    for (int32 i = 0; i < factory_->countClasses(); ++i) {
      PClassInfo2 info;
      factory_->getClassInfo2(i, &info);
      plugins.push_back({{"id", textOf(info.cid)},
                         {"name", info.name},
                         {"category", info.category},
                         {"subCategories", info.subCategories},
                         {"vendor", info.vendor},
                         {"version", info.version},
                         {"sdkVersion", info.sdkVersion},
                         {"flags", info.classFlags},
                         {"cardinality", info.cardinality}});
    }
    return plugins;
  }

  void create(std::size_t index, const Json& habits) override {
    destroy();
    context_.name = habits["name"];
    context_.loop = habits["runLoop"] == "plugin" ? &loop_ : nullptr;
    factoryContext_.loop = habits["runLoop"] == "factory" ? &loop_ : nullptr;
    forwards_ = habits["forwards"];
    confirmsSize_ = habits["confirmsSize"];
    factory_->setHostContext(&factoryContext_);
    PClassInfo info;
    factory_->getClassInfo(static_cast<int32>(index), &info);
    if (factory_->createInstance(info.cid, IComponent_iid, reinterpret_cast<void**>(&component_)) != kResultOk ||
        component_->initialize(context_.name.empty() ? nullptr : &context_) != kResultOk ||
        component_->queryInterface(IAudioProcessor_iid, reinterpret_cast<void**>(&processor_)) != kResultOk ||
        component_->queryInterface(IEditController_iid, reinterpret_cast<void**>(&controller_)) != kResultOk) {
      throw std::runtime_error("cannot create the plugin");
    }
    handler_.controller = controller_;
    controller_->setComponentHandler(&handler_);
    makeRoomForOutput();
  }

  bool setBuses(const Json& input, const Json& output) override {
    SpeakerArrangement masks[] = {maskOf(input), maskOf(output)};
    return processor_->setBusArrangements(&masks[0], 1, &masks[1], 1) == kResultTrue;
  }

  std::vector<std::uint8_t> bus(bool isInput) override {
    SpeakerArrangement mask = 0;
    BusInfo info{};
    processor_->getBusArrangement(isInput ? kInput : kOutput, 0, mask);
    component_->getBusInfo(kAudio, isInput ? kInput : kOutput, 0, info);
    std::vector<std::uint8_t> positions;
    for (std::uint8_t bit = 0; bit < 64; ++bit) {
      if ((mask >> bit & 1U) != 0) positions.push_back(bit);
    }
    if (info.channelCount != static_cast<int32>(positions.size())) throw std::runtime_error("the widths differ");
    return positions;
  }

  bool activate(double sampleRateHz, std::uint32_t mostFrames) override {
    ProcessSetup setup{kRealtime, kSample32, static_cast<int32>(mostFrames), sampleRateHz};
    if (processor_->setupProcessing(setup) != kResultOk) return false;
    const uint32 promised = processor_->getLatencySamples();
    if (component_->setActive(1) != kResultOk) return false;
    if (promised != processor_->getLatencySamples()) throw std::runtime_error("activation changed the latency");
    return processor_->setProcessing(1) == kResultOk;
  }

  void deactivate() override {
    processor_->setProcessing(0);
    component_->setActive(0);
  }

  Json timing() override {
    return {{"latency", processor_->getLatencySamples()}, {"tail", processor_->getTailSamples()}};
  }

  Cost process(const Block& block) override {
    Changes changes;
    int32 unused = 0;
    for (const auto& [frame, id, value] : block.changes) {
      const ParamValue normalized = controller_->plainParamToNormalized(id, value);
      IParamValueQueue& queue = *changes.addParameterData(id, unused);
      if (block.points) {
        queue.addPoint(static_cast<int32>(frame), normalized, unused);
      } else {
        jumps_.add(queue, static_cast<int32>(frame), normalized, *controller_);
      }
    }
    AudioBusBuffers buses[2];
    for (const int side : {0, 1}) {
      const std::span<float*> channels = side == 0 ? block.inputs : block.outputs;
      buses[side].numChannels = static_cast<int32>(channels.size());
      buses[side].channelBuffers32 = channels.data();
    }
    buses[1].silenceFlags = UINT64_MAX;
    ProcessData data;
    data.numSamples = static_cast<int32>(block.frames);
    data.numInputs = data.numOutputs = 1;
    data.inputs = &buses[0];
    data.outputs = &buses[1];
    data.inputParameterChanges = &changes;
    data.outputParameterChanges = &sent_;
    // VST3 has no way to tell of a change inside a block.
    ProcessContext context = block.transport.empty() ? ProcessContext{} : contextOf(block.transport[0], activeRateHz);
    if (!block.transport.empty()) data.processContext = &context;
    return costOf([&] {
      if (processor_->process(data) != kResultOk) throw std::runtime_error("process failed");
      silentOutputs = buses[1].silenceFlags;
    });
  }

  Cost reset() override {
    return costOf([this] {
      processor_->setProcessing(0);
      processor_->setProcessing(1);
    });
  }

  void idle(bool playing) override {
    if (loop_.timer != nullptr) loop_.timer->onTimer();
    if (playing) return;
    for (Queue& queue : sent_.queues) {
      if (forwards_ && !queue.points.empty()) controller_->setParamNormalized(queue.id, queue.points.back().second);
      queue.points.clear();
    }
    if (std::exchange(loaded_, false)) jumps_.forget();
  }

  Json parameters() override {
    Json all;
    for (int32 i = 0; i < controller_->getParameterCount(); ++i) {
      ParameterInfo info{};
      controller_->getParameterInfo(i, info);
      const auto plain = [&](ParamValue normalized) {
        return controller_->normalizedParamToPlain(info.id, normalized);
      };
      all.push_back({{"id", info.id},
                     {"name", narrow(info.title)},
                     {"group", unitName(info.unitId)},
                     {"unit", narrow(info.units)},
                     {"value", plain(controller_->getParamNormalized(info.id))},
                     {"min", plain(0)},
                     {"max", plain(1)},
                     {"default", plain(static_cast<float>(info.defaultNormalizedValue))},
                     {"automatable", (info.flags & ParameterInfo::kCanAutomate) != 0},
                     {"stepped", info.stepCount > 0},
                     {"list", (info.flags & ParameterInfo::kIsList) != 0},
                     {"hidden", (info.flags & ParameterInfo::kIsHidden) != 0},
                     {"bypass", (info.flags & ParameterInfo::kIsBypass) != 0}});
    }
    return all;
  }

  std::optional<std::string> toText(std::uint32_t id, double value) override {
    String128 text;
    const tresult result = controller_->getParamStringByValue(id, controller_->plainParamToNormalized(id, value), text);
    return result == kResultOk ? std::optional(narrow(text)) : std::nullopt;
  }

  std::optional<double> fromText(std::uint32_t id, const std::string& text) override {
    std::basic_string<TChar> wide(text.begin(), text.end());
    ParamValue normalized = 0;
    if (controller_->getParamValueByString(id, wide.data(), normalized) != kResultOk) return std::nullopt;
    return controller_->normalizedParamToPlain(id, normalized);
  }

  void set(std::uint32_t id, double value) override {
    controller_->setParamNormalized(id, controller_->plainParamToNormalized(id, value));
    process({{}, {}, 0, {Change{0, id, value}}});
  }

  bool save(SlowStream& slow) override {
    Stream stream(slow);
    return component_->getState(&stream) == kResultOk;
  }

  bool load(SlowStream& slow) override {
    Stream stream(slow);
    if (component_->setState(&stream) != kResultOk) return false;
    loaded_ = true;
    slow.position = 0;
    return controller_->setComponentState(&stream) == kResultOk;
  }

  std::unique_ptr<View> createView() override {
    return std::make_unique<Vst3View>(*controller_, timers, confirmsSize_);
  }

  Json special(const Json& request) override {
    if (request["action"] == "edit") {
      const ParamID id = request["id"];
      return controller_->setParamNormalized(id, controller_->plainParamToNormalized(id, request["value"])) ==
             kResultOk;
    }
    if (request["action"] == "setActive") return component_->setActive(request["on"] ? 1 : 0) == kResultOk;
    if (request["action"] != "contextNeeds") throw std::runtime_error("unknown action");
    IProcessContextRequirements* needs = nullptr;
    if (processor_->queryInterface(IProcessContextRequirements_iid, reinterpret_cast<void**>(&needs)) != kResultOk)
      return nullptr;
    const uint32 flags = needs->getProcessContextRequirements();
    needs->release();
    return flags;
  }

 private:
  /// Beforehand, because the audio thread's heap calls are being counted.
  void makeRoomForOutput() {
    sent_.queues.clear();
    ParameterInfo info{};
    for (int32 i = 0; controller_->getParameterInfo(i, info) == kResultOk; ++i) {
      if ((info.flags & ParameterInfo::kIsReadOnly) == 0) continue;
      sent_.queues.emplace_back().id = info.id;
      sent_.queues.back().points.reserve(kMostSentPoints);
    }
  }

  std::string unitName(UnitID id) {
    IUnitInfo* units = nullptr;
    if (controller_->queryInterface(IUnitInfo_iid, reinterpret_cast<void**>(&units)) != kResultOk) return "";
    UnitInfo unit{};
    for (int32 i = 0; units->getUnitInfo(i, unit) == kResultOk && unit.id != id;) ++i;
    units->release();
    return narrow(unit.name);
  }

  void destroy() {
    view.reset();
    jumps_.forget();
    if (component_ == nullptr) return;
    component_->setActive(0);
    component_->terminate();
    controller_->release();
    processor_->release();
    component_->release();
  }

  bool (*exit_)();
  IPluginFactory3* factory_ = nullptr;
  IComponent* component_ = nullptr;
  IAudioProcessor* processor_ = nullptr;
  IEditController* controller_ = nullptr;
  Handler handler_{*this};
  Changes sent_;
  bool forwards_ = true;
  bool confirmsSize_ = true;
  Jumps jumps_;
  /// A state has come since the audio thread last rested.
  bool loaded_ = false;
  RunLoop loop_{timers};
  Context context_;
  Context factoryContext_;
};

}  // namespace

std::unique_ptr<Driver> loadVst3(const std::string& path) { return std::make_unique<Vst3Driver>(path); }
