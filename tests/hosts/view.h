#pragma once

#include <memory>

#include "window.h"

/// A plugin's editor in the test host, whatever its format. It is created unopened, and closes as it ends.
class View {
 public:
  virtual ~View() = default;

  virtual void setScale(double scale) = 0;
  virtual Pixels size() = 0;
  /// As when the user drags the window's edge.
  virtual void resize(Pixels wanted) = 0;
  /// Puts it in `window`.
  virtual void open() = 0;
  /// Runs its timer, if it has one.
  virtual void tick() = 0;

  std::unique_ptr<HostWindow> window;
};
