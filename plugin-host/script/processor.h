#pragma once

#include <span>
#include <vector>

#include "core/meter_feed.h"
#include "script/runtime.h"

namespace upstage::script {

/// The script's `Processor` (dsp-ts/processor.ts), in a runtime of its own. The buffers belong to the script.
class Processor {
 public:
  /// Throws if the script does, or if its buffers aren't what was asked for.
  Processor(double sampleRateHz, const Connection& connection, const char* latency,
            const kernels::KernelSet& set = kernels::fastestSet());

  /// [audio thread] These return false if the script threw.
  bool begin(bool parametersChanged, std::size_t filledFrames) noexcept {
    return runtime_.tryCall(object_, begin_, parametersChanged, static_cast<std::int32_t>(filledFrames));
  }
  bool step(std::size_t count) noexcept { return runtime_.tryCall(object_, step_, static_cast<std::int32_t>(count)); }
  bool reset() noexcept { return runtime_.tryCall(object_, reset_, 0); }
  bool startProgramme() noexcept { return runtime_.tryCall(object_, startProgramme_, 0); }
  bool setMetering(bool on) noexcept { return runtime_.tryCall(object_, setMetering_, on, 0); }
  const char* lastError() const noexcept { return runtime_.lastError(); }

  std::size_t blockFrames = 0;
  bool wholeBlocks = true;
  std::size_t slackFrames = 0;
  std::size_t stepCount = 0;
  std::size_t latencyFrames = 0;
  std::size_t lookAheadFrames = 0;
  std::size_t tailFrames = 0;
  std::vector<float*> inputs;
  std::vector<float*> outputs;
  std::span<double> parameters;
  std::span<double> changedSpan;
  /// Complete while its first element is above 0.
  const MeterFrame* meterFrame = nullptr;

 private:
  std::size_t size(const char* name);
  std::vector<float*> channels(const char* name, std::size_t count);

  Runtime runtime_;
  Runtime::Value object_{};
  Runtime::Value begin_{};
  Runtime::Value step_{};
  Runtime::Value reset_{};
  Runtime::Value startProgramme_{};
  Runtime::Value setMetering_{};
};

}  // namespace upstage::script
