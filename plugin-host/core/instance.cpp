#include "core/instance.h"

#include <algorithm>
#include <cstdio>
#include <utility>

#include "editor/preset_choice.h"
#include "editor/protocol.h"

namespace upstage {
namespace {

constexpr char kRefusal[] = "refused a saved state, and keeps its settings";

}  // namespace

Instance::Instance(Format format, const Variant& variant, Report report)
    : variant_(variant),
      report_(std::move(report)),
      buses_{Bus::usual(format, kStereo), Bus::usual(format, *variant.defaultLayout)} {}

bool Instance::use(const Buses& buses) {
  if (!canUse(buses)) return false;
  buses_ = buses;
  return true;
}

bool Instance::activate(double sampleRateHz) {
  deactivate();
  faultReported_ = false;
  attempt("could not start", [&] {
    engines_ = std::make_unique<EngineBank>(sampleRateHz, *buses_.connection(), parameters, meters);
    measuredRateHz_ = sampleRateHz;
    noteTiming(*engines_);
    admission_.open();
  });
  reportFault();
  return active();
}

void Instance::deactivate() {
  reportFault();
  admission_.close();
  engines_.reset();
}

void Instance::measure(double sampleRateHz) {
  if (sampleRateHz == measuredRateHz_ && !latencyOutdated()) return;
  attempt("could not start", [&] {
    noteTiming(EngineBank(sampleRateHz, *buses_.connection(), parameters, meters));
    measuredRateHz_ = sampleRateHz;
  });
}

void Instance::prepareLatency() {
  attempt("could not change its latency", [&] { admission_.admit([&] { engines_->prepare(); }); });
}

bool Instance::adoptLatency() {
  return admission_.admit([&] {
    engines_->choose(parameters.latency());
    noteTiming(*engines_);
  });
}

bool Instance::hasSpareEngine() const {
  bool spare = false;
  admission_.admit([&] { spare = engines_->hasSpare(); });
  return spare;
}

bool Instance::faulted() const {
  bool failed = false;
  admission_.admit([&] { failed = engines_->fault() != nullptr; });
  return failed;
}

std::string Instance::fault() const { return faulted() ? engines_->fault() : ""; }

bool Instance::save(const ParameterValues& values, const ByteStream& write) {
  return attempt("could not save its state", [&] {
    editor::Memory copy;
    editorMemory([&](const editor::Memory& memory) { copy = memory; });
    saveState(values, copy, write);
  });
}

bool Instance::load(const ByteStream& read) {
  return attempt(kRefusal, [&] {
    StateReader reader;
    take(stateText(read), reader);
  });
}

bool Instance::load(std::string_view state) {
  return attempt(kRefusal, [&] {
    StateReader reader;
    take(state, reader);
  });
}

void Instance::take(std::string_view state, StateReader& reader) {
  const std::vector<double> values = reader.valuesIn(state);
  const std::string json = reader.strictJson(state);
  const auto choice = editor::PresetChoice::in(json, parameters.get(kEncodeIndex) != 0);
  editorMemory([&](editor::Memory& memory) {
    memory = choice ? editor::Memory{memory.size, choice->notedIn(memory.memo, values)} : editor::memoryIn(json);
  });
  for (std::size_t index = 0; index < kParameterCount; ++index) {
    if (!choice || choice->changes[index]) parameters.set(index, values[index]);
  }
}

void Instance::reportFault() {
  if (!faulted() || std::exchange(faultReported_, true)) return;
  report("passes the dry signal on, because its script failed: " + fault());
}

void Instance::noteTiming(const EngineBank& engines) {
  const bool looksAhead = parameters.looksAhead();
  const std::size_t latency = engines.chosen();
  const Engine::Timing& timing = engines.timingOf(latency);
  timing_ = latency + (looksAhead ? kLatencyCount : 0);
  latencyFrames_ = timing.latencyFrames(looksAhead);
  tailFrames_ = timing.latencyFrames(looksAhead) + timing.ringFrames;
}

Audio Instance::inLayoutOrder(HostChannels inputs, HostChannels outputs, std::size_t frames) const {
  Audio audio{.frames = frames};
  const auto place = [](auto& ordered, HostChannels given, const Bus& bus) {
    const std::size_t count = given.channels != nullptr ? std::min(given.count, bus.channels()) : 0;
    for (std::size_t channel = 0; channel < count; ++channel) {
      ordered[bus.layoutChannels[channel]] = given.channels[channel];
    }
  };
  place(audio.inputs, inputs, buses_.input);
  place(audio.outputs, outputs, buses_.output);
  return audio;
}

bool Instance::attempt(const char* failure, const std::function<void()>& action) {
  try {
    action();
    return true;
  } catch (const std::exception& error) {
    report(std::string(failure) + ": " + error.what());
    return false;
  }
}

void reportToStandardError(const std::string& message) { std::fprintf(stderr, "%s\n", message.c_str()); }

}  // namespace upstage
