#pragma once

#include <cstddef>
#include <functional>

/// Runs `action`, and counts the times that this thread took or gave back heap memory, in any library.
std::size_t countHeapCalls(const std::function<void()>& action);
