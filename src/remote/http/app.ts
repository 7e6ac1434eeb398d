import express, { type Express, type RequestHandler } from 'express';
import { z } from 'zod';
import { packagePath } from '../../common/package-path.js';
import type { RemoteContext } from '../context.js';
import type { Tokens } from '../tokens.js';
import { cardRoute } from './card-route.js';
import { commandRoutes } from './command-routes.js';
import { answerErrors, HttpError } from './errors.js';
import { checkHostAndOrigin, limitStrangers, requireToken, safeHeaders } from './guards.js';
import { keypadRoutes } from './keypad-routes.js';
import { resultRoutes } from './result-routes.js';
import type { Route } from './route.js';
import { setUpRoutes } from './setup-routes.js';
import { stateRoutes } from './state-routes.js';

export function makeApp(
  context: RemoteContext,
  tokens: Tokens,
  keypadLink: (seat: number) => string,
): Express {
  let document: object | undefined;
  const routes: Route[] = [
    ...stateRoutes(context),
    ...commandRoutes(context),
    ...resultRoutes(context),
    ...setUpRoutes(context),
    cardRoute(context, keypadLink),
    ...keypadRoutes(context, tokens),
    {
      method: 'get',
      path: '/api/openapi.json',
      holder: 'technician',
      summary: 'This document.',
      answer: z.looseObject({}),
      handle: async () => (document ??= (await import('./openapi.js')).openApiDocument(routes)),
    },
  ];

  const app = express().disable('x-powered-by').disable('etag');
  app.use(
    safeHeaders,
    limitStrangers(tokens, context.clock),
    checkHostAndOrigin(context.config.names),
  );
  for (const route of routes) mount(app, route, tokens);
  app.use('/api', requireToken(tokens, 'technician'), () => {
    throw new HttpError('unknown', 'There is no such route or command. See /api/openapi.json.');
  });
  // The pages hold no data. They take the token from the link's fragment, which is never sent.
  app.use(express.static(packagePath('dist/console'), { extensions: ['html'], redirect: false }));
  app.use(() => {
    throw new HttpError('unknown', 'There is no such page.');
  });
  return app.use(answerErrors(context.log));
}

function mount(app: Express, route: Route, tokens: Tokens): void {
  const method = route.method.toUpperCase();
  const checkMethod: RequestHandler = (request, response, next) => {
    if (request.method === method) return next();
    response.set('Allow', method);
    throw new HttpError('method', `Use ${method} here.`);
  };
  const handle: RequestHandler = async (request, response) => {
    const answer = await route.handle(request, response);
    if (typeof route.answer !== 'string') response.json(answer);
  };
  app.all(
    route.path,
    requireToken(tokens, route.holder),
    checkMethod,
    ...bodyParsers(route),
    handle,
  );
}

function bodyParsers({ body }: Route): RequestHandler[] {
  if (!body) return [];
  // Any media type will do: curl calls JSON a form, and the token already keeps other sites out.
  const options = { limit: body.maxBytes, type: () => true, inflate: false };
  return [body.schema ? express.json(options) : express.raw(options)];
}
