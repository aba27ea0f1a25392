// The groups of parameters.

#include "core/parameter_text.h"
#include "vst3/plugin.h"

namespace upstage::vst3 {

tresult Plugin::getUnitInfo(int32 index, UnitInfo& info) {
  if (index < 0 || index >= getUnitCount()) return kInvalidArgument;
  const bool root = index == 0;
  info.id = root ? kRootUnitId : unitOfGroup(index - 1);
  info.parentUnitId = root ? kNoParentUnitId : kRootUnitId;
  copyText(info.name, root ? instance_.variant().name : kGroups[index - 1]);
  info.programListId = kNoProgramListId;
  return kResultOk;
}

}  // namespace upstage::vst3
