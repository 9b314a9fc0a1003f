// The knob chooses the mutant. With 0, the netlist is as it was.
struct Hooks : NoHooks {
    static void powered(Vddic& top, uint32_t knob) { top.mutant = knob; }
};
