// Audio and automation.

#include <pluginterfaces/vst/ivstparameterchanges.h>

#include "vst3/plugin.h"

namespace upstage::vst3 {
namespace {

/// Gives each parameter its last point up to a frame. Points are steps, so a host's block sizes change nothing.
void applyChanges(IParameterChanges* changes, std::size_t frame, ParameterValues& values) {
  const int32 queues = changes != nullptr ? changes->getParameterCount() : 0;
  for (int32 i = 0; i < queues; ++i) {
    IParamValueQueue* queue = changes->getParameterData(i);
    const auto index = queue != nullptr ? findParameter(queue->getParameterId()) : std::nullopt;
    if (!index) continue;
    for (int32 point = queue->getPointCount() - 1; point >= 0; --point) {
      int32 offset = 0;
      ParamValue normalized = 0;
      if (queue->getPoint(point, offset, normalized) != kResultOk) continue;
      if (offset > 0 && static_cast<std::size_t>(offset) > frame) continue;
      values.set(*index, fromNormalized(kParameters[*index], normalized));
      break;
    }
  }
}

HostChannels channelsOf(const AudioBusBuffers* buses, int32 count) {
  if (buses == nullptr || count < 1 || buses[0].numChannels < 1) return {};
  return {buses[0].channelBuffers32, static_cast<std::size_t>(buses[0].numChannels)};
}

}  // namespace

tresult Plugin::setupProcessing(ProcessSetup& setup) {
  if (setup.symbolicSampleSize != kSample32) return kResultFalse;
  // Blocks of any size work, so an active plugin only has to refuse a new sample rate.
  if (instance_.active() && setup.sampleRate != sampleRateHz_) return kResultFalse;
  sampleRateHz_ = setup.sampleRate;
  return kResultOk;
}

uint32 Plugin::getLatencySamples() {
  // Some hosts restart the plugin after a notice, and others only ask again. Either way, this is when they learn.
  if (instance_.active()) {
    instance_.adoptLatency();
  } else {
    instance_.measure(sampleRateHz_);
  }
  return instance_.latencyFrames();
}

uint32 Plugin::getTailSamples() {
  if (!instance_.active()) instance_.measure(sampleRateHz_);
  return instance_.tailFrames();
}

tresult Plugin::setProcessing(TBool on) {
  if (on == 0) resetWanted_ = true;
  return kResultOk;
}

tresult Plugin::process(ProcessData& data) {
  const auto applyUpTo = [&](std::size_t frame) {
    applyChanges(data.inputParameterChanges, frame, instance_.parameters);
  };
  // A call without audio only delivers parameter changes.
  if (data.numSamples <= 0) {
    applyUpTo(SIZE_MAX);
    latencyNotice_.sendSoon();
    return kResultOk;
  }
  if (!instance_.active() || data.symbolicSampleSize != kSample32) return kResultFalse;
  if (resetWanted_.exchange(false)) instance_.reset();
  instance_.process(channelsOf(data.inputs, data.numInputs), channelsOf(data.outputs, data.numOutputs),
                    static_cast<std::size_t>(data.numSamples), applyUpTo);
  if (data.outputs != nullptr && data.numOutputs > 0) data.outputs[0].silenceFlags = 0;
  sendStatus(data.outputParameterChanges);
  latencyNotice_.sendSoon();
  return kResultOk;
}

void Plugin::sendStatus(IParameterChanges* changes) {
  const bool faulted = instance_.faulted();
  if (faulted == sentFault_ || changes == nullptr) return;
  int32 unused = 0;
  IParamValueQueue* queue = changes->addParameterData(kStatusId, unused);
  if (queue != nullptr && queue->addPoint(0, faulted ? 1 : 0, unused) == kResultOk) sentFault_ = faulted;
}

}  // namespace upstage::vst3
