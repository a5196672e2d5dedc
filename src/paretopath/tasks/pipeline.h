// Work in parts that wait for each other. A part goes forward in steps, and one worker has it at a time.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace paretopath::inline tasks {

// A worker claims a part, runs one step of it, and publishes that step. Any worker may call at any time. A step never
// waits, and until the work is over, some part is held or can be claimed.
class Pipeline {
public:
    // Names a step by its part, and by its number among the steps of that part, counted from 0.
    struct StepId {
        std::size_t part, number;
    };

    Pipeline() = default;
    Pipeline(const Pipeline&) = delete;
    Pipeline& operator=(const Pipeline&) = delete;
    virtual ~Pipeline() = default;

    virtual bool over() const = 0;
    // Gives the worker a part that can go forward now and that nobody holds, if there is one.
    virtual std::optional<std::size_t> claim(std::size_t worker) = 0;
    virtual void step(std::size_t part, std::size_t worker) = 0;
    // Shows the step's results to the other parts, and lets go of this part.
    virtual void publish(std::size_t part, std::size_t worker) = 0;

    // For the record of tasks, once the pipeline is over: the steps of other parts without which this step could not
    // have gone as far.
    virtual std::vector<StepId> needed_by(StepId step) const = 0;
};

}  // namespace paretopath::inline tasks
