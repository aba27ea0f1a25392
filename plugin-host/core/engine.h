#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "core/dry_delay.h"
#include "core/meter_feed.h"
#include "core/parameters.h"
#include "platform/platform.h"
#include "script/processor.h"

namespace upstage {

/// A caller's buffers, in the layout's channel order. Outputs may be the inputs' memory. A null input is silence,
/// and a null output is left out.
struct Audio {
  std::array<const float*, kMostChannels> inputs{};
  std::array<float*, kMostChannels> outputs{};
  std::size_t frames = 0;
};

/// Runs the script on a stream: both plugins and the bounce are this class. It cuts the caller's blocks at the edges
/// of the script's, and reads the parameters on the first frame of each, so the caller's block sizes change nothing.
/// A script that needs whole blocks is a block and its slack later, and takes its steps evenly over that slack. Any
/// other runs on each piece at once.
///
/// If the script throws, now or later, the engine passes the dry input on with the same latency.
class Engine {
 public:
  struct Timing {
    std::size_t delayFrames = 0;
    /// What the limiter adds while it is on.
    std::size_t lookAheadFrames = 0;
    /// How long the output can last after the input ends, not counting the latency.
    std::size_t ringFrames = 0;

    std::size_t latencyFrames(bool looksAhead) const { return delayFrames + (looksAhead ? lookAheadFrames : 0); }
  };

  /// [main thread] `latency` is an option of that parameter. `values` and `meters` must outlive the engine.
  Engine(double sampleRateHz, const Connection& connection, std::size_t latency, const ParameterValues& values,
         MeterFeed* meters = nullptr);

  /// [any thread]
  Timing timing() const;
  /// [any thread] With the limiter as `values` has it now.
  std::size_t latencyFrames() const { return timing().latencyFrames(values_.looksAhead()); }

  /// [any thread] What the script threw, or null.
  const char* fault() const { return fault_.load(std::memory_order_acquire); }

  /// [audio thread] Forgets all past input.
  void reset() noexcept;
  /// [audio thread] Tells the script as its next block starts, when it would also get a parameter's change.
  void startProgramme() noexcept { programmeDue_ = true; }

  /// [audio thread] `applyEvents(frame)` must put the changes up to and at that frame into the parameter values.
  template <class ApplyEvents>
  void process(const Audio& audio, ApplyEvents applyEvents) noexcept;

 private:
  void readParameters();
  void switchMeters();
  void announceProgramme();
  /// Takes input and gives output up to the end of the slack or of the script's block, runs the script as needed, and
  /// returns the number of frames.
  std::size_t exchange(const Audio& audio, std::size_t start);
  void begin(std::size_t filledFrames);
  void stepUpTo(std::size_t count);
  void holdOutput();
  /// Where the script's output for the next frame is.
  const float* outputOf(std::size_t channel) const;
  void giveOutput(const Audio& audio, std::size_t start, std::size_t frames) const;

  const ParameterValues& values_;
  const Connection& connection_;
  MeterFeed* meters_;
  bool metering_ = false;
  bool programmeDue_ = false;
  std::unique_ptr<script::Processor> script_;
  std::size_t blockFrames_;
  std::size_t slackFrames_ = 0;
  /// For each channel, the end of the last block's output, which plays while the script takes its steps.
  std::vector<float> held_;
  std::size_t stepsDone_ = 0;
  std::vector<DryDelay> dry_;
  std::size_t filledFrames_ = 0;
  std::optional<std::uint32_t> seenRevision_;
  bool parametersChanged_ = false;
  std::string startError_;
  std::atomic<const char*> fault_{nullptr};
};

template <class ApplyEvents>
void Engine::process(const Audio& audio, ApplyEvents applyEvents) noexcept {
  const platform::FlushDenormals flushDenormals;
  for (std::size_t frame = 0; frame < audio.frames; frame += exchange(audio, frame)) {
    if (filledFrames_ > 0) continue;
    applyEvents(frame);
    readParameters();
    switchMeters();
    announceProgramme();
  }
  applyEvents(SIZE_MAX);
}

}  // namespace upstage
