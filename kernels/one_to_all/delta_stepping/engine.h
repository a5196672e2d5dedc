// The search behind one interface, whatever the form of its labels.
#pragma once

#include "kernels/one_to_all/delta_stepping/plan.h"

namespace paretopath::kernels::one_to_all {

// What an engine works with. All of it must outlive the engine.
struct Setting {
    Owners* owners;
    const GraphShare* graph;
    const Isa* isa;
    Plan plan;
};

class Engine {
public:
    explicit Engine(const Setting& setting) : setting_(setting) {}
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;
    virtual ~Engine() = default;

    const Setting& setting() const { return setting_; }
    // The width of its lanes, which may be more than the plan asks for.
    virtual unsigned lane_bits() const = 0;
    // Collective. Returns nothing, on all ranks, if a path has outgrown the lanes.
    virtual std::optional<Outcome> run(const Task& task, LabelSink& sink) = 0;

protected:
    void change_plan(const Plan& plan) { setting_.plan = plan; }

private:
    Setting setting_;
};

// Chooses the smallest form that holds the graph's dimensions in at least the plan's lanes.
std::unique_ptr<Engine> make_engine(const Setting& setting);

}  // namespace paretopath::kernels::one_to_all
