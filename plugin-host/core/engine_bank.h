#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <mutex>
#include <utility>

#include "core/engine.h"
#include "core/transport.h"

namespace upstage {

/// The engine that plays and, during a change of latency, the next one. The audio thread changes over without
/// allocating: the output fades out, and the new engine's fades in once it has sound.
class EngineBank {
 public:
  /// [main thread] Starts with the latency that `values` has.
  EngineBank(double sampleRateHz, const Connection& connection, const ParameterValues& values, MeterFeed& meters);

  /// [any thread but the audio's] Builds the engine for the latency that `values` has now, and frees the spare ones.
  void prepare();
  /// [any thread] True if an engine neither plays, nor is about to, nor is asked for.
  bool hasSpare() const { return spareIn(roles_, values_.latency()) != 0; }

  /// [any thread] The latency that the host has been given, as an option of that parameter.
  std::size_t chosen() const { return roles_.load().chosen; }
  /// [any thread] Of a latency that has been chosen, now or earlier.
  const Engine::Timing& timingOf(std::size_t latency) const { return timings_[latency]; }
  /// [any thread] Does nothing if that latency has no engine.
  void choose(std::size_t latency);
  /// [any thread] What a script threw, or null.
  const char* fault() const { return fault_; }

  /// [audio thread]
  void reset() noexcept;
  void follow(const Transport& transport, std::size_t frame) noexcept {
    if (transport_.startsProgramme(transport, frame)) playing().startProgramme();
  }
  template <class ApplyEvents>
  void process(const Audio& audio, ApplyEvents applyEvents) noexcept {
    // Before any audio there is nothing to fade.
    if (!std::exchange(started_, true)) playChosen();
    playing().process(audio, applyEvents);
    noteFault(playing());
    transport_.advance(audio.frames);
    changeOver(audio);
  }

 private:
  /// One word, so that no engine is freed while another thread gives it a role.
  struct alignas(std::uint32_t) Roles {
    /// A bit for each latency that has an engine.
    std::uint16_t built;
    std::uint8_t chosen;
    std::uint8_t playing;
  };
  static_assert(std::atomic<Roles>::is_always_lock_free);

  /// A bit for each spare engine.
  unsigned spareIn(Roles roles, std::size_t wanted) const;
  /// Applies `change` to the roles as one step. It may be called again, if another thread came between.
  template <class Change>
  void update(Change change);
  void build(std::size_t latency);
  Engine& playing() const { return *engines_[roles_.load().playing]; }
  void playChosen();
  void noteFault(const Engine& engine);
  void changeOver(const Audio& audio);

  double sampleRateHz_;
  const Connection& connection_;
  const ParameterValues& values_;
  MeterFeed& meters_;
  /// Held while engines are built and freed, and never by the audio thread.
  std::mutex preparing_;
  std::array<std::unique_ptr<Engine>, kLatencyCount> engines_;
  /// Each is written once, and outlasts its engine.
  std::array<Engine::Timing, kLatencyCount> timings_{};
  std::array<bool, kLatencyCount> timed_{};
  std::atomic<Roles> roles_;
  std::atomic<const char*> fault_{nullptr};
  TransportWatch transport_{sampleRateHz_};
  bool started_ = false;
  /// The output's gain is `level_` over `fadeFrames_`, and 0 below that.
  std::ptrdiff_t fadeFrames_;
  std::ptrdiff_t level_;
};

}  // namespace upstage
