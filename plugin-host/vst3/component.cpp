// The plugin's life cycle and its state.

#include <pluginterfaces/base/ibstream.h>
#include <pluginterfaces/vst/ivsthostapplication.h>

#include <string_view>

#include "vst3/plugin.h"

namespace upstage::vst3 {
namespace {

/// Mixbus is built on Ardour.
bool isArdour(FUnknown* host) {
  IHostApplication* application = nullptr;
  if (host == nullptr ||
      host->queryInterface(IHostApplication_iid, reinterpret_cast<void**>(&application)) != kResultOk) {
    return false;
  }
  String128 text{};
  application->getName(text);
  application->release();
  const std::u16string_view name(text, std::size(text));
  return name.starts_with(u"Ardour") || name.starts_with(u"Mixbus");
}

}  // namespace

Plugin::Plugin(const Variant& variant) : instance_(Format::vst3, variant, reportToStandardError) {
  showCurrentValues();
}

Plugin::~Plugin() { terminate(); }

tresult Plugin::queryInterface(const TUID wanted, void** object) {
  using FUnknownPrivate::iidEqual;
  if (iidEqual(wanted, FUnknown_iid) || iidEqual(wanted, IPluginBase_iid) || iidEqual(wanted, IComponent_iid)) {
    *object = static_cast<IComponent*>(this);
  } else if (iidEqual(wanted, IAudioProcessor_iid)) {
    *object = static_cast<IAudioProcessor*>(this);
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
  if (inArdour_) latencyNotice_.startRelay();
  return kResultOk;
}

tresult Plugin::terminate() {
  latencyNotice_.stopRelay();
  instance_.deactivate();
  return setComponentHandler(nullptr);
}

tresult Plugin::setActive(TBool on) {
  if (on == 0) {
    instance_.deactivate();
    return kResultOk;
  }
  return instance_.active() || instance_.activate(sampleRateHz_, LatencyChange::atAnyTime) ? kResultOk : kResultFalse;
}

tresult Plugin::getState(IBStream* stream) {
  if (stream == nullptr) return kInvalidArgument;
  const bool saved = instance_.save([stream](char* data, std::size_t bytes) {
    int32 written = 0;
    return stream->write(data, static_cast<int32>(bytes), &written) == kResultOk ? written : -1;
  });
  return saved ? kResultOk : kResultFalse;
}

tresult Plugin::setState(IBStream* stream) {
  if (stream == nullptr) return kInvalidArgument;
  // Hosts disagree on the result code of a read at the end of a stream, so only the count matters.
  const bool loaded = instance_.load([stream](char* data, std::size_t bytes) {
    int32 count = 0;
    stream->read(data, static_cast<int32>(bytes), &count);
    return count;
  });
  if (!loaded) return kResultFalse;
  showCurrentValues();
  if (handler_ != nullptr) handler_->restartComponent(kParamValuesChanged);
  latencyNotice_.send();
  return kResultOk;
}

}  // namespace upstage::vst3
