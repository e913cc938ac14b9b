import { story } from "./support.ts";

story(
  "two scripts with one name",
  `
  :a = "inn"!script
    | One.
  :b = "inn"!script  <- duplicate-script
    | Two.
  :$make(n) script(n, $1)
  make("x")
  make("y")
`,
);

story(
  "a resume to a missing anchor",
  `
  :$walk
    if(false)
      #gate
      | At the gate.
  :inn = "inn"!script
    #door!checkpoint
  walk!from(#gate)
  walk!from(#gaet)  <- missing-anchor
  inn!from(#door)
  inn!from(#window)  <- missing-anchor
`,
);

story(
  "unreachable lines",
  `
  :$a(c)
    if(c)
      return(1)
    else!
      return(2)
    | Never.  <- unreachable
    | Nor this.
  :$b
    error("no")
    | Never.  <- unreachable
  :$c
    return!
    #resume here
    | After a resume.
  :debug = true
  :$d
    if(debug)
      return!
    debug & return!
    | Once the flag is changed.
  for(:i, range(2))
    break!
    | Never.  <- unreachable
  *| An option's return ends only its body
    return!
  | Shown.
`,
);

story(
  "a block that nothing runs",
  `
  | Go north
    | You go north.  <- unused-block
  :$greet() 1
  greet!
    | Lost.  <- unused-block
  if(false)
    | No.
  else  <- uncalled-function
    | Yes.
  :x = 1
    // Only a comment.
  :f = $
    | Used.
`,
);

story(
  "a text that is never shown",
  `
  :$line() | Hello
  who: "A" # | hi  <- unshown-text
  who: "A" # | hi |!
  who: "A" #
    | hi
  line!  <- unshown-text
  line!!
  :kept = (who: "A" # | hi)
  *| Option
    who: "B" # | bye  <- unshown-text
  :inn = "inn"!script
    who: "C" # | hey  <- unshown-text
  if(true, $| yes)  <- unshown-text
`,
);

story(
  "a function that is named but not called",
  `
  :$forest() 1
  :$pick() forest
  forest  <- uncalled-function
  *| Go
    forest  <- uncalled-function
  pick!!
`,
);

story(
  "a text built before the choice that changes it",
  `
  :gold = 5
  :&fame => "fame"!persist(0)
  :name = "Ida"
  :$pay(n) gold -= n
  :$say(line)
    | {line}
  *| Pay
    gold -= 1
  *| Keep {gold}
  | {name} has {gold}.  <- stale-text
  | Now it is {gold}.
  *| Pay through a function
    pay(1)
  say("{gold} left")  <- stale-text
  *| Boast
    fame += 1
  who: "A" #
    | {fame + 1}  <- stale-text
  *| Pay
    gold -= 1
  ---
  | {gold}
  *| Pay
    gold -= 1
  say(%"Done.")
  | {gold}
  if(gold > 0)
    *| Pay
      gold -= 1
  else!
    | {gold}
`,
);

story(
  "a definition that a checkpoint skips",
  `
  :inn = "inn"!script
    :price = 3
    :$early() price
    | {early!}
    #paid!checkpoint
    :tip = 1
    | {price + tip}  <- skipped-definition
  inn!
  inn!
`,
);

story(
  "a checkpoint skips nothing for the other options",
  `
  :inn = "inn"!script
    :price = 3
    *| Stay
      #stayed!checkpoint
    *| Ask
      | {price}
  inn!
`,
);

story(
  "a condition that is tested before the choice which changes it",
  `
  :gold = 1
  :price = 1
  *| Work
    gold = 5
  if(gold > 2)
    price = 2
  if(gold > 2)
    *| Spend {price}
  if(gold == 5)  <- stale-condition
    | You are rich.
  ---
  if(gold == 5)
    | You are rich.
`,
);

story(
  "a colon at the end of a line",
  `
  :late = false
  if(late):  <- stray-colon
    | Hurry.
  else:  <- stray-colon
    | Stroll.
  Ide:  <- stray-colon
    | Well?
  :$entry
    total:
      1 + 2
  entry!
`,
);

story(
  "lines that do nothing, and results that only seem to",
  `
  :trust = 1
  trust == 2  <- unused-value
  trust =+ 1  <- reversed-operator
  trust =- 1  <- reversed-operator
  trust =-1
  "Good morning."  <- unused-value
  *| Nod
    trust + 1  <- unused-value
  ---
  if(trust > 0)
    trust - 1  <- unused-value
  :$next() trust + 1
  next!
  trust == 2
`,
);

story(
  "a function that is shown or tested instead of run",
  `
  :$is late() false
  if(is late)  <- uncalled-function
    | It is {is late}.  <- uncalled-function
  | Hello, {name}.  <- uncalled-function
  :$maybe(action=$1)
    if(action)
      action!
  maybe(())
`,
);

story(
  "a function that reads a variable of another kind than it needs",
  `
  :n = 5
  :$next() n + 1  <- no-matching-function
  :$outer() next!
  next!
  n = "five"
  outer!
`,
);

story(
  "a function that waits for a variable to be set",
  `
  :best = ()
  :tries = *[]
  :$note(score)
    if(tries!len > 0)
      best += score
    else!
      best = score
    tries!insert(score)
  note(1)
  note(2)
`,
);

story(
  "a condition on a menu's fallback is decided with the menu",
  `
  load("std:story").import all!
  :asked = 0
  menu!
    once(| Ask)
      asked += 1
    if(asked > 0)
      fallback!
        | That is all.
`,
);
