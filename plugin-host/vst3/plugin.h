// The VST3 plugin: one object that is component, processor and controller. Each interface has a source file.
#pragma once

#include <pluginterfaces/vst/ivstaudioprocessor.h>
#include <pluginterfaces/vst/ivstcomponent.h>
#include <pluginterfaces/vst/ivsteditcontroller.h>

#include <atomic>

#include "core/instance.h"

namespace upstage::vst3 {

using namespace Steinberg;
using namespace Steinberg::Vst;

/// VST3 has no log, so a read-only parameter shows that the script has failed. No table id is this large.
inline constexpr ParamID kStatusId = 0x7FFFFFFF;

class Plugin final : public IComponent, public IAudioProcessor, public IEditController {
 public:
  explicit Plugin(const Variant& variant);

  // FUnknown [any thread] and IPluginBase [main thread]
  tresult PLUGIN_API queryInterface(const TUID wanted, void** object) override;
  uint32 PLUGIN_API addRef() override { return ++references_; }
  uint32 PLUGIN_API release() override;
  tresult PLUGIN_API initialize(FUnknown* /*host*/) override { return kResultOk; }
  tresult PLUGIN_API terminate() override;

  // IComponent [main thread]. The controller shares `setState` and `getState`.
  tresult PLUGIN_API getControllerClassId(TUID /*id*/) override { return kNotImplemented; }
  tresult PLUGIN_API setIoMode(IoMode /*mode*/) override { return kNotImplemented; }
  int32 PLUGIN_API getBusCount(MediaType type, BusDirection /*direction*/) override { return type == kAudio ? 1 : 0; }
  tresult PLUGIN_API getBusInfo(MediaType type, BusDirection direction, int32 index, BusInfo& info) override;
  tresult PLUGIN_API getRoutingInfo(RoutingInfo& /*in*/, RoutingInfo& /*out*/) override { return kNotImplemented; }
  tresult PLUGIN_API activateBus(MediaType type, BusDirection direction, int32 index, TBool on) override;
  tresult PLUGIN_API setActive(TBool on) override;
  tresult PLUGIN_API setState(IBStream* stream) override;
  tresult PLUGIN_API getState(IBStream* stream) override;

  // IAudioProcessor [main thread]
  tresult PLUGIN_API setBusArrangements(SpeakerArrangement* inputs, int32 inputCount, SpeakerArrangement* outputs,
                                        int32 outputCount) override;
  tresult PLUGIN_API getBusArrangement(BusDirection direction, int32 index, SpeakerArrangement& mask) override;
  tresult PLUGIN_API canProcessSampleSize(int32 size) override {
    return size == kSample32 ? kResultTrue : kResultFalse;
  }
  tresult PLUGIN_API setupProcessing(ProcessSetup& setup) override;
  uint32 PLUGIN_API getLatencySamples() override;
  uint32 PLUGIN_API getTailSamples() override;
  // IAudioProcessor [audio thread, active]; some hosts call `setProcessing` on the main thread.
  tresult PLUGIN_API setProcessing(TBool on) override;
  tresult PLUGIN_API process(ProcessData& data) override;

  // IEditController [main thread]
  tresult PLUGIN_API setComponentState(IBStream* stream) override;
  int32 PLUGIN_API getParameterCount() override { return kParameterCount + 1; }
  tresult PLUGIN_API getParameterInfo(int32 index, ParameterInfo& info) override;
  tresult PLUGIN_API getParamStringByValue(ParamID id, ParamValue normalized, String128 text) override;
  tresult PLUGIN_API getParamValueByString(ParamID id, TChar* text, ParamValue& normalized) override;
  ParamValue PLUGIN_API normalizedParamToPlain(ParamID id, ParamValue normalized) override;
  ParamValue PLUGIN_API plainParamToNormalized(ParamID id, ParamValue plain) override;
  ParamValue PLUGIN_API getParamNormalized(ParamID id) override;
  tresult PLUGIN_API setParamNormalized(ParamID id, ParamValue normalized) override;
  tresult PLUGIN_API setComponentHandler(IComponentHandler* handler) override;
  IPlugView* PLUGIN_API createView(FIDString /*name*/) override { return nullptr; }

 private:
  ~Plugin();

  const Bus& bus(BusDirection direction) const;
  void showCurrentValues();
  void sendStatus(IParameterChanges* changes);

  std::atomic<uint32> references_{1};
  Instance instance_;
  IComponentHandler* handler_ = nullptr;
  double sampleRateHz_ = 48000;
  std::atomic<bool> resetWanted_{false};
  /// The controller's normalized values, the status last. The host sets them at its own pace, so while the plugin is
  /// active they don't reach the audio, which follows the sample-stamped changes alone.
  std::array<std::atomic<double>, kParameterCount + 1> shown_{};
  /// [audio thread]
  bool sentFault_ = false;
};

}  // namespace upstage::vst3
