// The read-only parameters that the VST3 lists among the table's. No id of the table is as large as theirs.
#pragma once

#include "core/parameters.h"

namespace upstage::vst3 {

inline constexpr const char* kStatusOptions[] = {"running", "script-failed"};
inline constexpr const char* kNoticeOptions[] = {"even", "odd"};

/// VST3 has no log, so this shows that the script has failed.
inline constexpr Parameter kStatus{0x7FFFFFFF, "status", "Status", 0,     ParameterKind::choice, 0, 1, 0,
                                   "",         0,        false,    false, kStatusOptions};

/// Hidden. The audio thread flips it to reach the main thread, where a host hands each change to the controller.
inline constexpr Parameter kNotice{0x7FFFFFFE, "notice", "Notice", 0,     ParameterKind::choice, 0, 1, 0,
                                   "",         0,        false,    false, kNoticeOptions};

inline constexpr std::array kOwnParameters{kStatus, kNotice};
inline constexpr std::size_t kListedCount = kParameterCount + kOwnParameters.size();

/// Where they stand in the host's list. Ardour goes by position, so the table's later rows follow them.
inline constexpr std::size_t kOwnPosition = 129;
static_assert(kOwnPosition <= kParameterCount);

/// The index of the parameter at a position of the host's list. Indices count the table first, and then these.
constexpr std::size_t indexAt(std::size_t position) {
  if (position < kOwnPosition) return position;
  const std::size_t past = position - kOwnPosition;
  return past < kOwnParameters.size() ? kParameterCount + past : position - kOwnParameters.size();
}

}  // namespace upstage::vst3
