// Stands in for the C library's allocator, which QuickJS and `new` both end in.

#include "allocations.h"

#include <cerrno>

namespace {

thread_local std::size_t heapCalls = 0;

}  // namespace

std::size_t countHeapCalls(const std::function<void()>& action) {
  const std::size_t before = heapCalls;
  action();
  return heapCalls - before;
}

extern "C" {

void* realMalloc(std::size_t) asm("__libc_malloc");
void* realCalloc(std::size_t, std::size_t) asm("__libc_calloc");
void* realRealloc(void*, std::size_t) asm("__libc_realloc");
void* realMemalign(std::size_t, std::size_t) asm("__libc_memalign");
void realFree(void*) asm("__libc_free");

#pragma GCC visibility push(default)

void* malloc(std::size_t bytes) noexcept {
  ++heapCalls;
  return realMalloc(bytes);
}

void* calloc(std::size_t count, std::size_t bytes) noexcept {
  ++heapCalls;
  return realCalloc(count, bytes);
}

void* realloc(void* memory, std::size_t bytes) noexcept {
  ++heapCalls;
  return realRealloc(memory, bytes);
}

void* aligned_alloc(std::size_t alignment, std::size_t bytes) noexcept {
  ++heapCalls;
  return realMemalign(alignment, bytes);
}

int posix_memalign(void** memory, std::size_t alignment, std::size_t bytes) noexcept {
  *memory = aligned_alloc(alignment, bytes);
  return *memory != nullptr ? 0 : ENOMEM;
}

void free(void* memory) noexcept {
  if (memory != nullptr) ++heapCalls;
  realFree(memory);
}

#pragma GCC visibility pop
}
