#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace upstage::platform {

/// A plain child of the host's window. The helper's window goes inside it, so the host sees no change when a helper
/// dies, and there is somewhere to write why.
class Pane {
 public:
  /// Throws the cause if there is no display.
  Pane(std::uintptr_t parentWindow, int width, int height);
  ~Pane();
  Pane(const Pane&) = delete;
  Pane& operator=(const Pane&) = delete;

  std::uintptr_t id() const;
  void resize(int width, int height);
  /// Shows these paragraphs in place of the former ones.
  void write(std::vector<std::string> paragraphs);
  void redrawIfExposed();
  /// True if the host has taken its window off the screen. One that is minimised, or on another desktop, is not.
  bool withdrawn() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace upstage::platform
