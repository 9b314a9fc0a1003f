// The C interface to a verilated chip. ports.h copies each port to or from its array slot.
#include <cstdint>

#include "Vddic.h"
#include "Vddic___024root.h"
#include "verilated.h"

namespace {
// hooks.h defines Hooks, with which an instrumented model replaces any of these.
struct NoHooks {
    static void prepare(VerilatedContext&, uint32_t) {}
    static void powered(Vddic&, uint32_t) {}
    static void retire(Vddic&) {}
};
}  // namespace

#include "hooks.h"
#include "ports.h"

namespace {
struct Context : VerilatedContext {
    explicit Context(uint32_t knob) {
        threads(1);
        Hooks::prepare(*this, knob);
    }
};

struct Chip {
    Context context;
    Vddic top{&context};

    explicit Chip(uint32_t knob) : context{knob} { Hooks::powered(top, knob); }
    ~Chip() { Hooks::retire(top); }
};
}  // namespace

#define EXPORT extern "C" __attribute__((visibility("default")))

EXPORT void* ddic_new(uint32_t knob) { return new Chip{knob}; }

EXPORT void ddic_free(void* chip) { delete static_cast<Chip*>(chip); }

EXPORT void ddic_evaluate(void* chip, const uint32_t* inputs, uint32_t* outputs) {
    Vddic& top = static_cast<Chip*>(chip)->top;
    // The model's own ports are references into its root, and each would cost a further load.
    drive(*top.rootp, inputs);
    top.eval_step();
    sense(*top.rootp, outputs);
}
