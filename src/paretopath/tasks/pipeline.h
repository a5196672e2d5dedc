// Work in parts that wait for each other. A part goes forward in steps, and one worker has it at a time.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace paretopath::inline tasks {

// Any worker may call at any time. A step never waits, and until the work is over a part is held or can be claimed.
class Pipeline {
public:
    // Of a part, counted from 0.
    struct Step {
        std::size_t part, number;
    };

    Pipeline() = default;
    Pipeline(const Pipeline&) = delete;
    Pipeline& operator=(const Pipeline&) = delete;
    virtual ~Pipeline() = default;

    virtual bool over() const = 0;
    // A part that can go forward now, and that nobody holds.
    virtual std::optional<std::size_t> claim(std::size_t worker) = 0;
    virtual void step(std::size_t part, std::size_t worker) = 0;
    // Shows the step's results to the other parts, and lets go of this one.
    virtual void publish(std::size_t part, std::size_t worker) = 0;

    // Afterwards, for the record: the steps of other parts without which this one could not have gone as far.
    virtual std::vector<Step> needed_by(Step step) const = 0;
};

}  // namespace paretopath::inline tasks
