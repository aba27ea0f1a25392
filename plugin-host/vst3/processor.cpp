// Audio and automation.

#include <pluginterfaces/vst/ivstparameterchanges.h>
#include <pluginterfaces/vst/ivstprocesscontext.h>

#include <algorithm>

#include "vst3/plugin.h"

namespace upstage::vst3 {
namespace {

bool sendSwitch(IParameterChanges* changes, const Parameter& parameter, bool on) {
  int32 unused = 0;
  IParamValueQueue* queue = changes != nullptr ? changes->addParameterData(parameter.hostId, unused) : nullptr;
  return queue != nullptr && queue->addPoint(0, on ? 1 : 0, unused) == kResultOk;
}

HostChannels channelsOf(const AudioBusBuffers* buses, int32 count) {
  if (buses == nullptr || count < 1 || buses[0].numChannels < 1) return {};
  return {buses[0].channelBuffers32, static_cast<std::size_t>(buses[0].numChannels)};
}

Transport transportOf(const ProcessContext& context) {
  const auto has = [&](uint32 flags) { return (context.state & flags) == flags; };
  const auto frames = static_cast<double>(context.projectTimeSamples);
  const bool inBeats = has(ProcessContext::kProjectTimeMusicValid | ProcessContext::kCycleValid);
  return {
      .playing = has(ProcessContext::kPlaying),
      .seconds = context.sampleRate > 0 ? std::optional(frames / context.sampleRate) : std::nullopt,
      .looping = has(ProcessContext::kCycleActive),
      .beatsIntoLoop = inBeats ? context.projectTimeMusic - context.cycleStartMusic : 0,
  };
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
  if (notices_.onMainThread()) instance_.prepareLatency();
  if (!instance_.adoptLatency()) instance_.measure(sampleRateHz_);
  notices_.noteLatencyRead();
  return instance_.latencyFrames();
}

uint32 Plugin::getTailSamples() {
  if (!instance_.active()) instance_.measure(sampleRateHz_);
  return instance_.tailFrames();
}

tresult Plugin::setProcessing(TBool on) {
  if (on == 0) {
    resetWanted_ = true;
  } else {
    shown_.deliverEdits();
  }
  return kResultOk;
}

tresult Plugin::process(ProcessData& data) {
  const auto changed = automation_.begin(data.inputParameterChanges, std::max(data.numSamples, 0));
  for (const std::size_t index : changed) shown_.beginChange(index);
  // A call without audio only delivers parameter changes, and one that is refused still does.
  const tresult result = data.numSamples > 0 ? processAudio(data) : kResultOk;
  automation_.applyUpTo(SIZE_MAX);
  for (const std::size_t index : changed) shown_.endChange(index);
  callMainThread(data.outputParameterChanges);
  return result;
}

tresult Plugin::processAudio(ProcessData& data) {
  if (data.symbolicSampleSize != kSample32) return kResultFalse;
  if (resetWanted_.exchange(false)) instance_.reset();
  if (data.processContext != nullptr) instance_.follow(transportOf(*data.processContext), 0);
  const auto frames = static_cast<std::size_t>(data.numSamples);
  const HostChannels outputs = channelsOf(data.outputs, data.numOutputs);
  instance_.process(channelsOf(data.inputs, data.numInputs), outputs, frames,
                    [this](std::size_t frame) { automation_.applyUpTo(frame); });
  if (data.outputs != nullptr && data.numOutputs > 0) data.outputs[0].silenceFlags = outputs.silentMask(frames);
  const bool faulted = instance_.faulted();
  if (faulted != sentFault_ && sendSwitch(data.outputParameterChanges, kStatus, faulted)) sentFault_ = faulted;
  return kResultOk;
}

void Plugin::callMainThread(IParameterChanges* changes) {
  if (notices_.needsMainThread()) noticeDue_ = true;
  if (!noticeDue_ || !sendSwitch(changes, kNotice, !sentNotice_)) return;
  sentNotice_ = !sentNotice_;
  noticeDue_ = false;
}

}  // namespace upstage::vst3
