// The VST3 plugin: one object that is component, processor and controller. Each interface has a source file.
//
// It doesn't use clap-wrapper: 0.13 rejects the masks of 7.1 and 7.1.4, and its later code hands on only the number of
// channels.
#pragma once

#include <pluginterfaces/vst/ivstaudioprocessor.h>
#include <pluginterfaces/vst/ivstcomponent.h>
#include <pluginterfaces/vst/ivsteditcontroller.h>
#include <pluginterfaces/vst/ivstunits.h>

#include <atomic>
#include <optional>

#include "core/instance.h"
#include "vst3/automation.h"
#include "vst3/notices.h"
#include "vst3/shown_values.h"
#include "vst3/timer.h"

namespace upstage::vst3 {

using namespace Steinberg;
using namespace Steinberg::Vst;

constexpr UnitID unitOfGroup(std::size_t group) { return static_cast<UnitID>(group) + 1; }

class Plugin final : public IComponent,
                     public IAudioProcessor,
                     public IProcessContextRequirements,
                     public IEditController,
                     public IUnitInfo {
 public:
  /// `runLoop` is the factory's, for hosts whose context for a plugin has none.
  Plugin(const Variant& variant, const RunLoop& runLoop);

  // FUnknown [any thread] and IPluginBase [main thread]
  tresult PLUGIN_API queryInterface(const TUID wanted, void** object) override;
  uint32 PLUGIN_API addRef() override { return ++references_; }
  uint32 PLUGIN_API release() override;
  tresult PLUGIN_API initialize(FUnknown* host) override;
  tresult PLUGIN_API terminate() override;

  // IComponent [main thread]. The controller shares `setState` and `getState`, which some hosts call on a worker.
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
  /// Ardour calls this one on the audio thread too.
  uint32 PLUGIN_API getLatencySamples() override;
  uint32 PLUGIN_API getTailSamples() override;
  // IAudioProcessor [audio thread]. Some hosts call `setProcessing` on the main thread, or `process` during
  // `setActive`.
  tresult PLUGIN_API setProcessing(TBool on) override;
  tresult PLUGIN_API process(ProcessData& data) override;

  // IProcessContextRequirements [main thread]: enough to tell a start or a jump from a loop's wrap.
  uint32 PLUGIN_API getProcessContextRequirements() override {
    return kNeedTransportState | kNeedProjectTimeMusic | kNeedCycleMusic;
  }

  // IEditController [main thread]
  tresult PLUGIN_API setComponentState(IBStream* stream) override;
  int32 PLUGIN_API getParameterCount() override { return kListedCount; }
  tresult PLUGIN_API getParameterInfo(int32 position, ParameterInfo& info) override;
  tresult PLUGIN_API getParamStringByValue(ParamID id, ParamValue normalized, String128 text) override;
  tresult PLUGIN_API getParamValueByString(ParamID id, TChar* text, ParamValue& normalized) override;
  ParamValue PLUGIN_API normalizedParamToPlain(ParamID id, ParamValue normalized) override;
  ParamValue PLUGIN_API plainParamToNormalized(ParamID id, ParamValue plain) override;
  ParamValue PLUGIN_API getParamNormalized(ParamID id) override;
  tresult PLUGIN_API setParamNormalized(ParamID id, ParamValue normalized) override;
  tresult PLUGIN_API setComponentHandler(IComponentHandler* handler) override;
  IPlugView* PLUGIN_API createView(FIDString name) override;

  // For the editor [main thread]: see editor/host.h.
  void beginEdit(std::size_t index);
  void changeEdit(std::size_t index, double value);
  void endEdit(std::size_t index);
  double shownValue(std::size_t index) const { return shown_.plain(index); }
  /// From any timer of the host's.
  void tick();

  // IUnitInfo [main thread]: a unit for each group of parameters, and no programs.
  int32 PLUGIN_API getUnitCount() override { return kGroups.size() + 1; }
  tresult PLUGIN_API getUnitInfo(int32 index, UnitInfo& info) override;
  UnitID PLUGIN_API getSelectedUnit() override { return kRootUnitId; }
  tresult PLUGIN_API selectUnit(UnitID /*unit*/) override { return kResultOk; }
  tresult PLUGIN_API getUnitByBus(MediaType, BusDirection, int32, int32, UnitID&) override { return kResultFalse; }
  int32 PLUGIN_API getProgramListCount() override { return 0; }
  tresult PLUGIN_API getProgramListInfo(int32, ProgramListInfo&) override { return kResultFalse; }
  tresult PLUGIN_API getProgramName(ProgramListID, int32, String128) override { return kResultFalse; }
  tresult PLUGIN_API getProgramInfo(ProgramListID, int32, Vst::CString, String128) override { return kResultFalse; }
  tresult PLUGIN_API hasProgramPitchNames(ProgramListID, int32) override { return kResultFalse; }
  tresult PLUGIN_API getProgramPitchName(ProgramListID, int32, int16, String128) override { return kResultFalse; }
  tresult PLUGIN_API setUnitProgramData(int32, int32, IBStream*) override { return kResultFalse; }

 private:
  ~Plugin();

  const Bus& bus(BusDirection direction) const;
  tresult processAudio(ProcessData& data);
  void callMainThread(IParameterChanges* changes);

  std::atomic<uint32> references_{1};
  Instance instance_;
  ShownValues shown_{instance_.parameters};
  Notices notices_{instance_};
  RunLoop factoryLoop_;
  std::optional<Timer> timer_;
  bool inArdour_ = false;
  double sampleRateHz_ = 48000;
  std::atomic<bool> resetWanted_{false};
  /// [audio thread]
  Automation automation_{instance_.parameters};
  bool sentFault_ = false;
  bool sentNotice_ = false;
  bool noticeDue_ = false;
};

}  // namespace upstage::vst3
