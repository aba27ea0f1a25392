#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <utility>

#include "core/engine.h"

namespace upstage {

/// Whether a format lets the latency change while the plugin is active.
enum class LatencyChange { onActivation, atAnyTime };

/// The engine that plays and, where the latency may change at any time, one in waiting for each other latency.
/// It changes over without allocating: the output fades out, and the new engine's fades in once it has sound.
class EngineBank {
 public:
  /// [main thread] Starts with the latency that `values` has.
  EngineBank(double sampleRateHz, const Connection& connection, const ParameterValues& values, MeterFeed& meters,
             LatencyChange change);

  /// [any thread] The latency that the host has been given: an option of that parameter, and its engine.
  std::size_t chosen() const { return chosen_; }
  const Engine& chosenEngine() const { return *engines_[chosen_]; }
  /// [any thread] Does nothing if that latency has no engine.
  void choose(std::size_t latency);
  /// [any thread] What a script threw, or null.
  const char* fault() const;

  /// [audio thread]
  void reset() noexcept;
  template <class ApplyEvents>
  void process(const Audio& audio, ApplyEvents applyEvents) noexcept {
    // Before any audio there is nothing to fade.
    if (!std::exchange(started_, true)) playing_ = chosen_;
    engines_[playing_]->process(audio, applyEvents);
    changeOver(audio);
  }

 private:
  void changeOver(const Audio& audio);

  std::array<std::unique_ptr<Engine>, kLatencyCount> engines_;
  std::atomic<std::size_t> chosen_;
  std::size_t playing_;
  bool started_ = false;
  /// The output's gain is `level_` over `fadeFrames_`, and 0 below that.
  std::ptrdiff_t fadeFrames_;
  std::ptrdiff_t level_;
};

}  // namespace upstage
