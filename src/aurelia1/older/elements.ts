import { bindable, customElement, inlineView, ViewResources } from 'aurelia-framework';

interface ElementClass {
  $resource: { name: string; bindables: string[] };
  $view: string;
}

/** Before 1.8, aurelia-templating reads neither `$resource` nor `$view`, so its decorators say the same. */
export function describeToOlderTemplating(element: ElementClass): void {
  if ('convention' in ViewResources) return;
  const { name, bindables } = element.$resource;
  const decorators = [customElement(name), inlineView(element.$view), ...bindables.map((each) => bindable(each))];
  for (const decorate of decorators as ((target: object) => void)[]) decorate(element);
}
