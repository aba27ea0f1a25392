// The plugin's life cycle and its state.

#include <pluginterfaces/base/ibstream.h>

#include "vst3/plugin.h"

namespace upstage::vst3 {
namespace {

/// News from other threads waits this long at most.
constexpr Linux::TimerInterval kNoticeMs = 50;

}  // namespace

Plugin::Plugin(const Variant& variant, const RunLoop& runLoop)
    : instance_(Format::vst3, variant, reportToStandardError), factoryLoop_(runLoop) {}

Plugin::~Plugin() { terminate(); }

tresult Plugin::queryInterface(const TUID wanted, void** object) {
  using FUnknownPrivate::iidEqual;
  if (iidEqual(wanted, FUnknown_iid) || iidEqual(wanted, IPluginBase_iid) || iidEqual(wanted, IComponent_iid)) {
    *object = static_cast<IComponent*>(this);
  } else if (iidEqual(wanted, IAudioProcessor_iid)) {
    *object = static_cast<IAudioProcessor*>(this);
  } else if (iidEqual(wanted, IProcessContextRequirements_iid)) {
    *object = static_cast<IProcessContextRequirements*>(this);
  } else if (iidEqual(wanted, IEditController_iid)) {
    *object = static_cast<IEditController*>(this);
  } else if (iidEqual(wanted, IUnitInfo_iid)) {
    *object = static_cast<IUnitInfo*>(this);
  } else {
    *object = nullptr;
    return kNoInterface;
  }
  addRef();
  return kResultOk;
}

uint32 Plugin::release() {
  const uint32 left = --references_;
  if (left == 0) delete this;
  return left;
}

tresult Plugin::initialize(FUnknown* host) {
  inArdour_ = isArdour(host);
  if (inArdour_) {
    notices_.startRelay();
  } else {
    const RunLoop loop = runLoopOf(host);
    timer_.emplace(loop ? loop : factoryLoop_, kNoticeMs, [this] {
      // The host may let go of the plugin from inside a notice.
      addRef();
      tick();
      release();
    });
  }
  return kResultOk;
}

void Plugin::tick() {
  notices_.noteMainThread();
  notices_.send();
}

tresult Plugin::terminate() {
  timer_.reset();
  notices_.stopRelay();
  instance_.deactivate();
  return setComponentHandler(nullptr);
}

tresult Plugin::setActive(TBool on) {
  shown_.deliverEdits();
  if (on == 0) {
    instance_.deactivate();
    return kResultOk;
  }
  if (instance_.active()) return kResultOk;
  if (!instance_.activate(sampleRateHz_)) return kResultFalse;
  notices_.noteLatencyRead();
  return kResultOk;
}

tresult Plugin::getState(IBStream* stream) {
  if (stream == nullptr) return kInvalidArgument;
  ParameterValues values;
  for (std::size_t index = 0; index < kParameterCount; ++index) values.set(index, shown_.newest(index));
  const bool saved = instance_.save(values, [stream](char* data, std::size_t bytes) {
    int32 written = 0;
    return stream->write(data, static_cast<int32>(bytes), &written) == kResultOk ? written : -1;
  });
  return saved ? kResultOk : kResultFalse;
}

tresult Plugin::setState(IBStream* stream) {
  if (stream == nullptr) return kInvalidArgument;
  // The state is newer than any edit, and a factory preset leaves some parameters as they are.
  shown_.deliverEdits();
  // Hosts disagree on the result code of a read at the end of a stream, so only the count matters.
  const bool loaded = instance_.load([stream](char* data, std::size_t bytes) {
    int32 count = 0;
    stream->read(data, static_cast<int32>(bytes), &count);
    return count;
  });
  if (!loaded) return kResultFalse;
  instance_.prepareLatency();
  shown_.follow();
  notices_.noteNewValues();
  notices_.send();
  return kResultOk;
}

}  // namespace upstage::vst3
