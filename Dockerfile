FROM node:24-slim AS build
WORKDIR /build
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY tsconfig.json tsconfig.build.json ./
COPY src src
RUN node_modules/.bin/tsc -p tsconfig.build.json

FROM node:24-slim
WORKDIR /app
ENV NODE_ENV=production HOST=0.0.0.0 PORT=4000
COPY package.json package-lock.json ./
RUN npm ci --omit=dev --ignore-scripts --cache .npm && rm -rf .npm
COPY schema/catalog.json schema/
COPY --from=build /build/dist dist
# The base image's "node" user, by number, so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 4000
HEALTHCHECK --interval=15s --timeout=5s --start-period=120s CMD ["node", "dist/cli/health-check.js"]
ENTRYPOINT ["node", "dist/cli/main.js"]
CMD ["serve"]
