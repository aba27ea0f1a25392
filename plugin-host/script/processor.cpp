#include "script/processor.h"

#include <stdexcept>
#include <string>

#include "script/embedded.h"

namespace upstage::script {

Processor::Processor(double sampleRateHz, const Connection& connection, const char* latency,
                     const kernels::KernelSet& set) {
  const auto [kernels, tapes] = runtime_.fromKernels(set);
  object_ = runtime_.call(runtime_.property(runtime_.global(kExports), "createProcessor"),
                          {runtime_.fromNumber(sampleRateHz), runtime_.fromText(connection.output->name),
                           runtime_.fromNumber(static_cast<double>(connection.input->channels)), kernels,
                           runtime_.fromText(latency), tapes});
  begin_ = runtime_.property(object_, "begin");
  step_ = runtime_.property(object_, "step");
  reset_ = runtime_.property(object_, "reset");
  startProgramme_ = runtime_.property(object_, "startProgramme");
  setMetering_ = runtime_.property(object_, "setMetering");
  blockFrames = size("blockFrames");
  wholeBlocks = runtime_.toBoolean(runtime_.property(object_, "wholeBlocks"));
  slackFrames = size("slackFrames");
  stepCount = size("stepCount");
  latencyFrames = size("latencyFrames");
  lookAheadFrames = size("lookAheadFrames");
  tailFrames = size("tailFrames");
  if (slackFrames >= blockFrames) throw std::runtime_error("blockFrames must be more than slackFrames");
  if (wholeBlocks != (slackFrames > 0)) throw std::runtime_error("slackFrames goes with wholeBlocks");
  inputs = channels("inputs", connection.input->channels);
  outputs = channels("outputs", connection.output->channels);
  parameters = runtime_.toDoubles(runtime_.property(object_, "parameters"));
  changedSpan = runtime_.toDoubles(runtime_.property(object_, "changedSpan"));
  if (changedSpan.size() != 2) throw std::runtime_error("changedSpan must hold two indices");
  const std::span<float> frame = runtime_.toFloats(runtime_.property(object_, "meterFrame"));
  if (frame.size() != kMeterFrameFloats) throw std::runtime_error("meterFrame has another length");
  meterFrame = reinterpret_cast<const MeterFrame*>(frame.data());
}

std::size_t Processor::size(const char* name) {
  const double count = runtime_.toNumber(runtime_.property(object_, name));
  if (!(count >= 0 && count <= INT32_MAX)) throw std::runtime_error(std::string(name) + " is out of range");
  return static_cast<std::size_t>(count);
}

std::vector<float*> Processor::channels(const char* name, std::size_t count) {
  const Runtime::Value list = runtime_.property(object_, name);
  std::vector<float*> buffers;
  for (std::size_t channel = 0; channel < count; ++channel) {
    const std::span<float> buffer = runtime_.toFloats(runtime_.element(list, channel));
    if (buffer.size() != blockFrames) throw std::runtime_error(std::string(name) + " must hold one block each");
    buffers.push_back(buffer.data());
  }
  return buffers;
}

}  // namespace upstage::script
