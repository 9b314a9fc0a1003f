// The knob seeds every variable that has no initial value.
struct Hooks : NoHooks {
    static void prepare(VerilatedContext& context, uint32_t knob) {
        context.randReset(2);
        context.randSeed(knob % INT32_MAX + 1);
    }
};
