/** A host's function is a closure like any other, whose body is one instruction that calls the host. */
import { Code, Template } from "./compiler/code.ts";
import { Fault } from "../diagnostics/fault.ts";
import { readParameterList } from "../syntax/parameters.ts";
import type { HostFunction } from "./values/functions.ts";
import type { Value } from "./values/value.ts";
import { createClosure, evaluate } from "./calls.ts";
import { spreadChecks } from "./instructions.ts";
import type { Machine, Routine } from "./machine.ts";
import type { Runtime } from "./runtime.ts";
import type { Scope } from "./scope.ts";

export function hostTemplate(runtime: Runtime, host: HostFunction): Template {
  const refuse = (message: string): Fault => new Fault("bad-parameters", message);
  const { node, program } = readParameterList(host.parameters, host.name, refuse, runtime.limits);
  runtime.admit(program);
  const template = new Template(node, "host");
  template.name = host.name;
  template.host = host;
  return template;
}

export function* createHostClosure(vm: Machine, host: HostFunction, scope: Scope): Routine<Value> {
  const template = hostTemplate(vm.runtime, host);
  const checks: Value[] = [];
  for (const { check } of template.node.parameters) {
    if (check !== null) checks.push(yield evaluate(vm, new Code(check), scope));
  }
  vm.runtime.hostFunctions.set(host.name + host.parameters, host);
  return createClosure(
    template,
    scope,
    checks.length === 0 ? null : spreadChecks(template, checks, 0),
    vm.branch,
  );
}
