import { bindable, bindingMode } from 'aurelia-framework';

export class TextField {
  @bindable({ defaultBindingMode: bindingMode.twoWay }) value = '';
  @bindable name = '';
  @bindable label = '';
  @bindable type = 'text';
  @bindable keyboard = '';
  @bindable fill = 'off';
  @bindable hint = '';
  @bindable error = '';
}
