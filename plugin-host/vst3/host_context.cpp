#include "vst3/host_context.h"

#include <pluginterfaces/vst/ivsthostapplication.h>

#include <string_view>

namespace upstage::vst3 {

using namespace Steinberg;
using namespace Steinberg::Vst;

namespace {

template <class Interface>
IPtr<Interface> interfaceOf(FUnknown* object, const TUID id) {
  void* found = nullptr;
  if (object == nullptr || object->queryInterface(id, &found) != kResultOk) return nullptr;
  return owned(static_cast<Interface*>(found));
}

}  // namespace

bool isArdour(FUnknown* context) {
  const auto application = interfaceOf<IHostApplication>(context, IHostApplication_iid);
  String128 text{};
  if (application) application->getName(text);
  const std::u16string_view name(text, std::size(text));
  return name.starts_with(u"Ardour") || name.starts_with(u"Mixbus") || name.starts_with(u"LiveTrax");
}

RunLoop runLoopOf(FUnknown* context) { return interfaceOf<Linux::IRunLoop>(context, Linux::IRunLoop_iid); }

}  // namespace upstage::vst3
