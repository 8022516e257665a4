import { type Router, RouterConfiguration } from 'aurelia-router';

/** An older router drops its options when the app configures it, and with them the handler that steers its first load. */
export function keepRouterOptions(): void {
  const options = {};
  const probe = { options } as Router;
  new RouterConfiguration().exportToRouter(probe);
  if (probe.options === options) return;
  const { exportToRouter } = RouterConfiguration.prototype;
  RouterConfiguration.prototype.exportToRouter = function (this: RouterConfiguration, router) {
    const kept = router.options;
    exportToRouter.call(this, router);
    router.options = Object.assign(kept, router.options);
  };
}
