#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "core/admission.h"
#include "core/bus.h"
#include "core/engine_bank.h"
#include "core/host_channels.h"
#include "core/state.h"

namespace upstage {

/// A plugin instance, whatever its format. No exception leaves it: errors go to `report`.
class Instance {
 public:
  /// Called off the audio thread, with one line for the user.
  using Report = std::function<void(const std::string& message)>;

  Instance(Format format, const Variant& variant, Report report);

  /// [main thread]
  const Variant& variant() const { return variant_; }
  const Buses& buses() const { return buses_; }
  /// [main thread] False if the instance is active, or the buses aren't supported.
  bool canUse(const Buses& buses) const { return !active() && buses.connection() != nullptr; }
  bool use(const Buses& buses);

  /// [main thread] The audio thread may go on calling meanwhile, as FL Studio's Patcher does.
  bool activate(double sampleRateHz);
  void deactivate();
  /// [main thread, inactive] Works out the latency and the tail, for hosts that ask before they activate.
  void measure(double sampleRateHz);
  /// [main thread] Reports a script's failure, once.
  void reportFault();
  /// [main thread] What the script threw, or nothing.
  std::string fault() const;
  /// [main thread] Tells the user, in a sentence that the plugin's name starts.
  void report(const std::string& predicate) const { report_(std::string(variant_.name) + " " + predicate); }
  /// [main thread] 0 until the timing has been worked out.
  double sampleRateHz() const { return measuredRateHz_; }

  /// [any thread but the audio's] `values` are `parameters`, with any edits that have yet to reach them.
  bool save(const ParameterValues& values, const ByteStream& write);
  bool load(const ByteStream& read);
  bool load(std::string_view state);
  /// The same, with the caller's reader. Unlike the rest, it throws the cause of a refusal.
  void take(std::string_view state, StateReader& reader);

  /// [any thread but the audio's] Lends it to `use`. Some hosts save and load on a thread of their own.
  template <class Use>
  void editorMemory(Use use) {
    const std::scoped_lock lock(memoryMutex_);
    use(memory_);
  }

  /// [any thread]
  bool active() const { return admission_.isOpen(); }
  std::uint32_t latencyFrames() const { return latencyFrames_; }
  std::uint32_t tailFrames() const { return tailFrames_; }
  /// True if the parameters ask for another latency than the one that was worked out last.
  bool latencyOutdated() const { return parameters.timing() != timing_; }
  /// [any thread but the audio's] While it is active, builds the engine for that latency, and frees the former one once
  /// that has faded out.
  void prepareLatency();
  /// [any thread] Changes to that latency, if it has been prepared. False if the instance isn't active.
  bool adoptLatency();
  /// [any thread] True if `prepareLatency` would free an engine.
  bool hasSpareEngine() const;
  /// [any thread]
  bool faulted() const;

  /// [audio thread]
  void reset() {
    admission_.admit([&] { engines_->reset(); });
  }
  /// [audio thread] Before `process` with a `frame` of 0, or from its `applyEvents`.
  void follow(const Transport& transport, std::size_t frame) {
    admission_.admit([&] { engines_->follow(transport, frame); });
  }
  /// [audio thread] An instance that isn't active only writes silence.
  template <class ApplyEvents>
  void process(HostChannels inputs, HostChannels outputs, std::size_t frames, ApplyEvents applyEvents) {
    const bool played =
        admission_.admit([&] { engines_->process(inLayoutOrder(inputs, outputs, frames), applyEvents); });
    if (!played) outputs.silence(frames);
  }

  ParameterValues parameters;
  MeterFeed meters;

 private:
  void noteTiming(const EngineBank& engines);
  Audio inLayoutOrder(HostChannels inputs, HostChannels outputs, std::size_t frames) const;
  bool attempt(const char* failure, const std::function<void()>& action);

  const Variant& variant_;
  Report report_;
  Buses buses_;
  /// While it is open, the engines exist, and the buses and the sample rate stay as they are.
  Admission admission_;
  std::unique_ptr<EngineBank> engines_;
  std::mutex memoryMutex_;
  editor::Memory memory_;
  double measuredRateHz_ = 0;
  bool faultReported_ = false;
  std::atomic<std::size_t> timing_{0};
  std::atomic<std::uint32_t> latencyFrames_{0};
  std::atomic<std::uint32_t> tailFrames_{0};
};

/// A `Report` for hosts that have no log.
void reportToStandardError(const std::string& message);

}  // namespace upstage
