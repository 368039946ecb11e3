# Two replicas that share their limits, locks and idempotency keys through Redis.
#
#   cp ../../.env.example .env     # and fill it in
#   docker compose up --build
#
# They answer on 127.0.0.1:4000 and :4001. Put your TLS load balancer in front of both.
services:
  gateway:
    build: ../..
    env_file: .env
    environment:
      HOST: 0.0.0.0
      PORT: '4000'
      REDIS_URL: redis://redis:6379
    ports:
      - 127.0.0.1:4000-4001:4000
    deploy:
      replicas: 2
    depends_on:
      redis:
        condition: service_healthy
    # Longer than DRAIN_TIMEOUT_MS, so that no write is cut short.
    stop_grace_period: 70s
    restart: unless-stopped
    read_only: true
    # A CSV import, a form and an upload of unknown length pass through a temporary file.
    tmpfs: [/tmp]
    cap_drop: [ALL]

  redis:
    image: redis:7-alpine
    # Idempotency keys must outlast a restart, and must never be evicted.
    command: [redis-server, --appendonly, 'yes', --maxmemory-policy, noeviction]
    volumes: [redis:/data]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
    restart: unless-stopped

volumes:
  redis:
